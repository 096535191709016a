#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { EXIT, failureOf } from "./exit.js";
import { write } from "./terminal.js";
import { VERSION } from "./version.js";

const COMMANDS: Readonly<Record<string, () => Promise<{ define(command: Command): void }>>> = {
  verify: () => import("./commands/verify.js"),
  solve: () => import("./commands/solve.js"),
  rank: () => import("./commands/rank.js"),
  check: () => import("./commands/check.js"),
  explain: () => import("./commands/explain.js"),
  export: () => import("./commands/export.js"),
  playground: () => import("./commands/playground.js"),
};

async function main(): Promise<void> {
  const heddle = new Command("heddle")
    .description("Verifies multi-threaded C and solves linear constraints, with certificates.")
    .version(VERSION)
    .configureOutput({ writeOut: write })
    .exitOverride();
  const named = process.argv[2];
  for (const name of Object.hasOwn(COMMANDS, named) ? [named] : Object.keys(COMMANDS)) {
    (await COMMANDS[name]()).define(heddle.command(name));
  }
  await heddle.parseAsync(withArgsJoined(process.argv));
}

/** On its own, a value such as `-V` would be taken for an option of `heddle` itself. */
function withArgsJoined(words: readonly string[]): string[] {
  const at = words.indexOf("--args");
  if (at < 0 || at + 1 === words.length) return [...words];
  return [...words.slice(0, at), `--args=${words[at + 1]}`, ...withArgsJoined(words.slice(at + 2))];
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.yes : EXIT.badInput;
    return;
  }
  const { exitCode, message } = failureOf(error);
  console.error(message);
  process.exitCode = exitCode;
}

// Node's own exit code for an uncaught exception is 1, which would read as `violated`.
process.on("uncaughtException", (error) => {
  fail(error);
  process.exit();
});
main().catch(fail);
