/** Random programs with few states, and their verdicts by a plain search for cycles. */

import fc from "fast-check";
import { Linear } from "../../../src/lp/linear.js";
import { Rational } from "../../../src/lp/rational.js";
import { initialState, step } from "../../../src/program/interpret.js";

const source = { file: "random", line: 1, column: 1, text: "" };
const RANGE = { min: Rational.ZERO, max: Rational.of(2) };
const LOCATIONS = 3;

const variable = fc.nat(1);
const value = fc.nat(2);
const move = fc.nat(LOCATIONS).map((location) => ({ kind: "move", source, location }));
const BLOCK = { kind: "block", source };

const assign = (target, term, next) => ({ kind: "assign", source, target, value: term, next });
const compare = (relation, target, bound, yes, no) => {
  const term = Linear.variable(target).shift(Rational.of(-bound));
  return { kind: "branch", source, condition: { term, relation }, yes, no };
};
const shifted = (target, by) => Linear.variable(target).shift(Rational.of(by));

const action = fc.oneof(
  move,
  fc.tuple(variable, value, move).map(([x, c, next]) => assign(x, Linear.constant(c), next)),
  fc.tuple(variable, move).map(([x, next]) => assign(x, Linear.variable(1 - x), next)),
  fc
    .tuple(variable, move)
    .map(([target, next]) => ({ kind: "input", source, target, range: RANGE, next })),
  fc
    .tuple(variable, move, move)
    .map(([x, next, full]) => compare("<=", x, 1, assign(x, shifted(x, 1), next), full)),
  fc
    .tuple(variable, move, move)
    .map(([x, next, empty]) => compare("<=", x, 0, empty, assign(x, shifted(x, -1), next))),
);

const anyStep = fc.oneof(
  action,
  fc.tuple(variable, value, action, action).map((parts) => compare("=", ...parts)),
  fc.tuple(variable, value, action).map((parts) => compare("=", ...parts, BLOCK)),
  // A write before a block is undone.
  fc
    .tuple(variable, value, move)
    .map(([x, c, next]) => assign(1 - x, Linear.constant(c), compare("<=", x, 0, BLOCK, next))),
  fc.tuple(action, action).map(([yes, no]) => ({ kind: "either", source, yes, no })),
  fc
    .tuple(variable, value, action)
    .map((parts) => compare("=", ...parts, { kind: "halt", source })),
);

export const finitePrograms = (maxThreads) =>
  fc
    .array(fc.array(anyStep, { minLength: LOCATIONS, maxLength: LOCATIONS }), {
      minLength: 1,
      maxLength: maxThreads,
    })
    .map((threads) => ({
      variables: ["a", "b"].map((name) => {
        return { name, owner: undefined, initial: Rational.ZERO, range: RANGE, role: "source" };
      }),
      threads: threads.map((steps, index) => ({
        name: `t${index}`,
        entry: `t${index}`,
        replicated: false,
        locations: [...steps, BLOCK].map((each) => ({ source, step: each })),
      })),
      assumptions: [],
    }));

/** For each reachable state, its steps and the threads that are enabled in it. */
function stateGraph(program) {
  const keyOf = ({ locations, values }) => `${locations} ${values}`;
  const graph = new Map();
  const pending = [initialState(program)];
  for (const state of pending) {
    if (graph.has(keyOf(state))) continue;
    const node = { steps: [], enabled: new Set() };
    graph.set(keyOf(state), node);
    for (const thread of program.threads.keys()) {
      // A path has a free choice and an input at most.
      for (const inputs of [0, 1, 2].flatMap((first) =>
        [0, 1, 2].map((second) => [first, second]),
      )) {
        const outcome = step(program, state, thread, () => Rational.of(inputs.shift()));
        if (outcome.status !== "exited" || outcome.exit.kind === "block") continue;
        node.enabled.add(thread);
        if (outcome.exit.kind !== "move") continue;
        node.steps.push({ thread, to: keyOf(outcome.state) });
        pending.push(outcome.state);
      }
    }
  }
  return graph;
}

export function verdictByCycles(program, { thread, fair }) {
  const graph = stateGraph(program);
  const reached = new Map();
  for (const start of graph.keys()) {
    const seen = new Set([start]);
    for (const key of seen) for (const { to } of graph.get(key).steps) seen.add(to);
    reached.set(start, seen);
  }
  const goesOn = (start) => {
    const together = new Set([...reached.get(start)].filter((key) => reached.get(key).has(start)));
    const nodes = [...together].map((key) => graph.get(key));
    const steps = nodes.flatMap((node) => node.steps).filter(({ to }) => together.has(to));
    const moving = new Set(steps.map((each) => each.thread));
    const served = (i) => moving.has(i) || nodes.some(({ enabled }) => !enabled.has(i));
    return (
      [...moving].some((i) => thread === undefined || program.threads[i].entry === thread) &&
      (!fair || [...program.threads.keys()].every(served))
    );
  };
  return [...graph.keys()].some(goesOn) ? "violated" : "holds";
}
