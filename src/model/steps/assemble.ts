/** From graphs that are cut into steps to a `Program`. Only the variables in use are numbered. */

import { Linear, type Variable } from "../../lp/linear.js";
import type {
  Instruction,
  Location,
  Program,
  Source,
  VariableInfo,
} from "../../program/program.js";
import {
  isLocation,
  locationsFrom,
  type Node,
  type Origin,
  type Origins,
  successorsFirst,
  type ThreadGraph,
} from "../graph.js";
import type { Sharing } from "./sharing.js";

type Numbering = (variable: Variable) => Variable;

export function assemble(
  graphs: readonly ThreadGraph[],
  sharing: Sharing,
  assumptions: readonly string[],
): { program: Program; origins: Origins } {
  const origins = new Map<Instruction, Origin>();
  const numbers = new Map(sharing.variables().map((variable, index) => [variable, index]));
  const numbering: Numbering = (variable) => numbers.get(variable) as Variable;
  const threads = graphs.map(({ name, routine, replicated, entry }) => ({
    name,
    entry: routine,
    replicated,
    locations: locationsOf(entry, numbering, origins),
  }));
  return {
    program: { variables: describeVariables(graphs, sharing), threads, assumptions },
    origins,
  };
}

/** Inlining can give a thread several variables of one name, so later ones are numbered. */
function describeVariables(graphs: readonly ThreadGraph[], sharing: Sharing): VariableInfo[] {
  const indices = new Map(graphs.map((thread, index) => [thread, index]));
  const namesakes = new Map<string, (number | undefined)[]>();
  return sharing.variables().map((variable) => {
    const { name, range, initial, role, describe } = sharing.drafts[variable];
    const thread = sharing.owner(variable);
    const owner = thread && indices.get(thread);
    const owners = namesakes.get(name) ?? [];
    const clashes = owners.filter(
      (other) => other === owner || other === undefined || owner === undefined,
    ).length;
    namesakes.set(name, [...owners, owner]);
    return {
      name: clashes === 0 ? name : `${name}#${clashes + 1}`,
      owner,
      initial,
      range,
      role,
      ...(describe && { describe }),
    };
  });
}

function locationsOf(
  entry: Node,
  numbering: Numbering,
  origins: Map<Instruction, Origin>,
): Location[] {
  const heads = locationsFrom(entry);
  const numbers = new Map(heads.map((head, index) => [head, index]));
  // After these comes a location for having finished, and one for having announced, if need be.
  const rests: Location[] = [];
  const restNumbers = new Map<boolean, number>();
  const rest = (announces: boolean, source: Source): number => {
    if (!restNumbers.has(announces)) {
      restNumbers.set(announces, heads.length + rests.length);
      rests.push({ source, step: { kind: "block", source } });
    }
    return restNumbers.get(announces) as number;
  };
  const instructions = new Map<Node, Instruction>();
  const follow = (from: Node, next: Node): Instruction => {
    if (!isLocation(next)) return instructions.get(next) as Instruction;
    const move = {
      kind: "move",
      source: from.source,
      location: numbers.get(next) as number,
    } as const;
    origins.set(move, { site: next.site });
    return move;
  };
  for (const node of successorsFirst(entry)) {
    if (isLocation(node)) continue;
    const next = node.next.map((successor) => follow(node, successor));
    const instruction = instructionFor(node, next, numbering, rest);
    instructions.set(node, instruction);
    const { operation, site } = node;
    if (operation.kind === "input" || operation.kind === "either") {
      const values = operation.kind === "either" ? operation.values : undefined;
      origins.set(instruction, { site, meaning: operation.meaning, values });
    } else if (node.next.length === 0) origins.set(instruction, { site, stops: true });
  }
  return [
    ...heads.map((head) => ({ source: head.source, step: follow(head, head.next[0]) })),
    ...rests,
  ];
}

function instructionFor(
  { operation, source }: Node,
  [next, no]: Instruction[],
  numbering: Numbering,
  rest: (announces: boolean, source: Source) => number,
): Instruction {
  // The numbering keeps the order of variables.
  const renumber = ({ variables, coefficients, constant }: Linear): Linear =>
    new Linear(variables.map(numbering), coefficients, constant);
  switch (operation.kind) {
    case "assign":
      return {
        kind: "assign",
        source,
        next,
        target: numbering(operation.target),
        value: renumber(operation.value),
      };
    case "input":
      return {
        kind: "input",
        source,
        next,
        target: numbering(operation.target),
        range: operation.range,
      };
    case "approximate": {
      const { target, range, reason } = operation;
      return { kind: "approximate", source, next, target: numbering(target), range, reason };
    }
    case "compute": {
      const { target, operator, left, right } = operation;
      return {
        kind: "compute",
        source,
        next,
        target: numbering(target),
        operator,
        left: renumber(left),
        right: renumber(right),
      };
    }
    case "within":
      return {
        kind: "within",
        source,
        next,
        value: renumber(operation.value),
        range: operation.range,
        ...(operation.about && { certain: true as const }),
      };
    case "branch": {
      const { term, relation } = operation.condition;
      return {
        kind: "branch",
        source,
        yes: next,
        no,
        condition: { term: renumber(term), relation },
      };
    }
    case "either":
      return { kind: "either", source, yes: next, no };
    case "stop": {
      const { announces } = operation;
      return {
        kind: "move",
        source,
        location: rest(announces !== undefined, source),
        ...(announces && { announces }),
      };
    }
    case "skip":
    case "watch":
    case "begin":
    case "end":
    case "location":
      return next;
    default:
      return { ...operation, source };
  }
}
