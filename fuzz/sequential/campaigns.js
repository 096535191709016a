// Sequential C without undefined behaviour: the values that it ends with are GCC's.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Rational } from "../../src/lp/rational.js";
import { inRange } from "../../src/program/interpret.js";
import { instructionsFrom } from "../../src/program/rewrite.js";
import { demand, shownAs } from "../../src/testing/answers.js";
import { enumerate, lowerSource } from "../enumerate.js";
import { ask } from "../threads.js";
import { evaluate } from "./evaluate.js";
import { NAMES, sequentialTrees } from "./generate.js";
import { harness, printSequential } from "./print.js";

/** `reaching` fails with these inputs, and `avoiding` does not. */
function cases(starts) {
  return sequentialTrees(starts).map((tree) => {
    const run = evaluate(tree);
    const inputs = NAMES.filter((name) => tree.variables[name].start !== "constant").map(
      (name) => run.first[name].value,
    );
    const [reaching, avoiding] = [false, true].map((unless) => printSequential(tree, run, unless));
    const dataModel = tree.narrow ? "ILP32" : "LP64";
    const text = `// ${dataModel}, inputs: ${inputs.join(", ")}\n${reaching}`;
    return shownAs({ tree, inputs, reaching, avoiding, dataModel }, () => text);
  });
}

export function hasGcc() {
  return spawnSync("gcc", ["--version"]).status === 0;
}

function runWithGcc(source) {
  const folder = mkdtempSync(join(tmpdir(), "heddle-fuzz-"));
  try {
    writeFileSync(join(folder, "a.c"), source);
    execFileSync("gcc", ["-w", "-fsigned-char", "-o", "a", "a.c"], { cwd: folder, stdio: "pipe" });
    return spawnSync(join(folder, "a"), { encoding: "utf8", timeout: 10_000 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** GCC is asked about LP64 only, since few installations can link for ILP32. */
function confirmWithGcc({ tree, inputs, reaching, dataModel }, note) {
  if (dataModel !== "LP64") return;
  demand(
    runWithGcc(reaching + harness(tree, inputs)).status === 0,
    "GCC ends with other values than expected",
  );
  note("run by GCC");
}

/** The verdict on the runs with these inputs. */
function interpret(source, dataModel, inputs) {
  const { program } = lowerSource(source, "safety", { kind: "bounded", bound: 4 }, dataModel);
  const lines = source
    .split("\n")
    .flatMap((line, at) => (/= __VERIFIER_nondet/.test(line) ? [at + 1] : []));
  // An input that is never used is dropped, so each is found by its line, and pinned in place.
  for (const at of instructionsFrom(program.threads[0].locations.map((each) => each.step))) {
    const value = at.kind === "input" ? inputs[lines.indexOf(at.source.line)] : undefined;
    if (value === undefined) continue;
    demand(
      inRange(Rational.of(value), at.range),
      `${value} is not among the inputs of line ${at.source.line}`,
    );
    at.range = { min: Rational.of(value), max: Rational.of(value) };
  }
  return enumerate(program);
}

/** With free inputs nothing is folded away, so this tests how each operator is lowered. */
export function interpreted(name, withGcc) {
  return {
    name,
    inputs: cases(["constant", "near", "free", "free"]),
    test(program, { note }) {
      if (withGcc) confirmWithGcc(program, note);
      const { verdict, reason = "" } = interpret(
        program.reaching,
        program.dataModel,
        program.inputs,
      );
      demand(verdict === "violated", `the interpreter does not get to reach_error. ${reason}`);
      note("agreed");
    },
  };
}

export function verified(name, starts, withGcc) {
  return {
    name,
    inputs: cases(starts),
    async test(program, context) {
      if (withGcc) confirmWithGcc(program, context.note);
      const { reaching, avoiding, dataModel } = program;
      for (const engine of ["search", "rely-guarantee"]) {
        const mayGiveUp = starts.includes("pinned");
        await ask(reaching, { engine, dataModel }, { ...context, expected: "violated", mayGiveUp });
        await ask(avoiding, { engine, dataModel }, { ...context, expected: "holds", mayGiveUp });
      }
      context.note("agreed");
    },
  };
}

/** The model may decline to follow a run, but a run that it follows has GCC's values. */
export function judgedByGcc(name, dialect) {
  const shown = (tree) => `// inputs: ${Object.values(tree.inputs)}\n${dialect.print(tree, "")}`;
  return {
    name,
    inputs: dialect.trees.map((tree) => shownAs({ tree }, () => shown(tree))),
    test({ tree }, { note }) {
      const { a, b } = tree.inputs;
      const showing = dialect.observed.map((part) => `__builtin_printf("%u ", ${part});`).join("");
      const input = `unsigned __VERIFIER_nondet_uint(void) { static int calls; return calls++ ? ${b} : ${a}; }`;
      const { status, stdout } = runWithGcc(dialect.print(tree, showing) + input);
      demand(status === 0, "the program does not run");
      const values = stdout.split(" ");
      const outcome = dialect.observed.map((part, at) => `${part} == ${values[at]}u`).join(" && ");
      const source = dialect.print(tree, `if (${outcome}) reach_error();`);
      const { verdict, reason = "", kind } = interpret(source, "LP64", [a, b]);
      demand(
        verdict === "violated" || kind === "unmodelled" || kind === "invalid",
        `the values are not GCC's. ${reason}`,
      );
      note(verdict === "violated" ? "agreed" : `not followed (${reason})`);
    },
  };
}
