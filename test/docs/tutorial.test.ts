// Runs the commands in docs/tutorial.md and compares the output shown. To refresh that output:
//
//     npx vitest run test/docs/tutorial.test.ts -u
//
// A comment before a block picks an excerpt, and names what the prose needs it to show:
//
//     <!-- from "first line" to "the line after the last" shows "text" -->

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { heddle } from "../cli/heddle.js";

const PATH = resolve("docs/tutorial.md");
const BLOCK = /^((?:<!-- (.*) -->\n)?```console\n)\$ (.*)\n[\s\S]*?^(?=```$)/gm;
const ROUNDS = [1, 2, 3, 4, 5, 6];

const outputs = new Map();

function outputOf(command) {
  const [, input, program, rest] = /^(?:echo "(.*)" \| )?(cat|heddle) (.*)$/.exec(command);
  if (program === "cat") return readFileSync(rest, "utf8");
  if (!outputs.has(command)) outputs.set(command, heddle(rest.split(" "), { input }));
  const { status, stdout } = outputs.get(command);
  return status < 2 ? stdout : "";
}

/** Undefined if the output does not have what the comment asks for. */
function excerpt(command, comment = "") {
  const pairs = [...comment.matchAll(/(\w+) "([^"]*)"/g)];
  const { from, to, shows = "" } = Object.fromEntries(pairs.map(([, key, text]) => [key, text]));
  const lines = outputOf(command).trimEnd().split("\n");
  const start = from ? lines.findIndex((line) => line.startsWith(from)) : 0;
  const end = to ? lines.findIndex((line, at) => at > start && line.startsWith(to)) : lines.length;
  const shown = lines.slice(start, end).join("\n").trimEnd();
  if (start < 0 || end < 0 || !shown.includes(shows)) return undefined;
  return [...(from ? ["…"] : []), shown, ...(to ? ["…"] : [])].join("\n");
}

/** When the engine changes, what a round showed may move to another round. */
function refreshed(command, comment) {
  const others = ROUNDS.map((round) => command.replace(/--round \d+/, `--round ${round}`));
  const chosen = [command, ...others].find((each) => excerpt(each, comment) !== undefined);
  if (!chosen) throw new Error(`the output of "${command}" no longer has: ${comment}`);
  return `$ ${chosen}\n${excerpt(chosen, comment)}\n`;
}

it("the tutorial shows what its commands print", async () => {
  const tutorial = readFileSync(PATH, "utf8");
  expect(tutorial.match(BLOCK)).toHaveLength(tutorial.match(/^\$ /gm).length);
  const fresh = tutorial.replace(
    BLOCK,
    (_, head, comment, command) => head + refreshed(command, comment),
  );
  await expect(fresh).toMatchFileSnapshot(PATH);
});
