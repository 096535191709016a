#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError } from "../lp/input-error.js";
import { EXIT, UsageError } from "./exit.js";

const COMMANDS = ["verify", "solve", "rank", "check", "explain", "export", "playground"];

async function main(): Promise<void> {
  const heddle = new Command("heddle").exitOverride();
  const named = COMMANDS.filter((name) => name === process.argv[2]);
  for (const name of named.length > 0 ? named : COMMANDS) {
    const module: { define(command: Command): void } = await import(`./commands/${name}.ts`);
    module.define(heddle.command(name));
  }
  await heddle.parseAsync();
}

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.yes : EXIT.badInput;
  } else if (error instanceof InputError || error instanceof UsageError) {
    console.error(error.message);
    process.exitCode = EXIT.badInput;
  } else {
    console.error("heddle: internal error:", error);
    process.exitCode = EXIT.internalError;
  }
});
