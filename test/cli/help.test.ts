import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { expect, it } from "vitest";
import { heddle, scratch } from "./heddle.js";

const EXAMPLE = /^ {2}(?:echo ["'](.*)["'] \| )?heddle (.*?)(?: > \S+)?$/gm;

it.each(["verify", "solve", "rank", "check", "explain", "export", "playground"])(
  "the examples in the help of %s run",
  async (name) => {
    let help = "";
    const writeOut = (text) => {
      help += text;
    };
    const command = new Command(name).configureOutput({ writeOut });
    (await import(resolve(`.compiled/cli/commands/${name}.js`))).define(command);
    command.outputHelp();
    const cwd = scratch();
    cpSync("examples", join(cwd, "examples"), { recursive: true });
    const examples = [...help.matchAll(EXAMPLE)];
    expect(examples.length).toBeGreaterThan(0);
    for (const [line, input, words] of examples) {
      const { status, stderr } = heddle(words.split(" "), { cwd, input });
      expect([0, 1], line).toContain(status);
      expect(stderr, line).toBe("");
    }
  },
);
