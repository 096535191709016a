#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { EXIT, failureOf } from "./exit.js";
import { VERSION } from "./version.js";
import { WORKER_ARGUMENT } from "./worker-argument.js";

const COMMANDS = ["verify", "solve", "rank", "check", "explain", "export", "playground"];

async function main(): Promise<void> {
  if (process.argv[2] === WORKER_ARGUMENT) return (await import("./verify/worker.js")).serve();
  const heddle = new Command("heddle")
    .description("Verifies multi-threaded C and solves linear constraints, with certificates.")
    .version(VERSION)
    .exitOverride();
  const named = COMMANDS.filter((name) => name === process.argv[2]);
  for (const name of named.length > 0 ? named : COMMANDS) {
    const module: { define(command: Command): void } = await import(`./commands/${name}.ts`);
    module.define(heddle.command(name));
  }
  await heddle.parseAsync();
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
