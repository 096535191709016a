/** The summaries of a proof about recursion, in the source's names. */

import type { CheckedSummaries } from "../certificate/recursion/check.js";
import type { Condition } from "../certificate/recursion/condition.js";
import type { Procedure } from "../certificate/recursion/procedure.js";
import { UNCALLED } from "../certificate/recursion/summary.js";
import type { Module } from "../ir/module.js";
import { formatConstraint, formatLinear } from "../lp/format.js";
import { distinct } from "./assertion.js";
import { describeLasso } from "./execution.js";
import { nonTermination } from "./trace.js";
import type { ProofSection, VerifyResult } from "./verify-result.js";

export function describeSummaries(
  module: Module,
  checked: CheckedSummaries,
  showProof: boolean,
): Partial<VerifyResult> & Pick<VerifyResult, "assumptions" | "stats"> {
  const { assumptions, summaries, rule } = checked;
  if (checked.verdict === "violated") {
    const { endless } = checked;
    const { trace, cycle } = describeLasso(module, checked);
    const states = shown((summaries.get(endless) ?? UNCALLED).requires, namesOf(endless));
    const recurrentSet = [`${placeOf(endless)}: ${states}`];
    return { assumptions, violation: nonTermination(cycle), trace, cycle, recurrentSet, stats: {} };
  }
  const own = [...summaries].filter(
    ([{ routine }, summary]) => !routine.library && summary !== UNCALLED,
  );
  const ranking = own.flatMap(([procedure, { ranks = [] }]) => {
    const names = namesOf(procedure);
    const tuples = ranks.flatMap(({ tuple }) => {
      const texts = tuple
        .filter((term) => !term.isConstant())
        .map((term) => formatLinear(term, (at) => names[at]));
      return texts.length > 1 ? `(${texts.join(", ")})` : texts;
    });
    const texts = [...new Set(tuples)];
    return texts.length === 0
      ? []
      : `${placeOf(procedure)}${texts.length > 1 ? ", by cases" : ""}: ${texts.join("; ")}`;
  });
  const proof = own.map(([procedure, { requires, ensures }]): ProofSection => {
    const names = namesOf(procedure);
    const lines = [
      ...conjunctsOf(requires).map((part) => `requires ${shown(part, names)}`),
      ...conjunctsOf(ensures).map((part) => `ensures ${shown(part, names)}`),
    ];
    return { title: `Summary of ${placeOf(procedure)}`, lines };
  });
  return {
    modular: true,
    assumptions,
    rule,
    ...(own.some(([, { ranks }]) => ranks?.length) && { ranking }),
    ...(showProof && { proof }),
    stats: { ...(!module.threadEntry && { threads: 1 }), summaries: own.length },
  };
}

function placeOf({ routine, position, source }: Procedure): string {
  return position === 0 ? routine.name : `${routine.name} from line ${source.line}`;
}

/** A variable in memory keeps its name, so that its value after the call can have the same with a prime. */
function namesOf({ routine, registers, cells, changes }: Procedure): string[] {
  const own = registers.map((at) => routine.registers[at].name ?? `%${at}`);
  const names = distinct([...cells.map(({ name }) => name), ...own, "result"], "#");
  const after = changes.map((cell) => `${names[cells.indexOf(cell)]}'`);
  return [
    ...names.slice(cells.length, -1),
    ...names.slice(0, cells.length),
    ...names.slice(-1),
    ...after,
  ];
}

function conjunctsOf(condition: Condition): Condition[] {
  if ("all" in condition) return condition.all.flatMap(conjunctsOf);
  return "any" in condition && condition.any.length === 1
    ? conjunctsOf(condition.any[0])
    : [condition];
}

function shown(condition: Condition, names: readonly string[], isInner = false): string {
  const nameOf = (variable: number): string => names[variable];
  if ("term" in condition) return formatConstraint(condition, nameOf);
  if ("floor" in condition) {
    return shown(
      condition.within,
      [...names, `⌊${formatLinear(condition.floor, nameOf)}⌋`],
      isInner,
    );
  }
  const [parts, word, empty] =
    "all" in condition ? [condition.all, "and", "true"] : [condition.any, "or", "false"];
  if (parts.length <= 1) return parts.length === 0 ? empty : shown(parts[0], names, isInner);
  const text = parts.map((part) => shown(part, names, true)).join(` ${word} `);
  return isInner ? `(${text})` : text;
}
