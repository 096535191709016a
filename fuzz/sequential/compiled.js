// The code that probes compile, against the interpreter. Both have to end in the same way, after the
// same number of steps.

import fc from "fast-check";
import { checksOf } from "../../src/ir/checks.js";
import { Image } from "../../src/ir/image.js";
import { boot, caught, step } from "../../src/ir/step.js";
import { compile } from "../../src/mc/direct/compile.js";
import { settingsOf } from "../../src/mc/verify/settings.js";
import { moduleOf } from "../../src/mc/verify/sources.js";
import { demand } from "../../src/testing/answers.js";

const TYPES = [
  "signed char",
  "unsigned char",
  "short",
  "unsigned short",
  "int",
  "unsigned",
  "long",
  "unsigned long",
];
const NUMBERS = [
  "0",
  "1",
  "3",
  "-1",
  "-7",
  "255",
  "65537u",
  "2147483647",
  "4000000000u",
  "-5000000000L",
  "9007199254740991L",
];

const type = fc.nat(TYPES.length - 1);
const place = fc.oneof(
  type.map((at) => `v${at}`),
  fc
    .tuple(type, fc.constantFrom("i", "i * 5 % 23", "22 - i", "i + 12"))
    .map(([at, index]) => `a${at}[${index}]`),
  type.map((at) => `*(${TYPES[at]} *)(bytes + i)`),
);
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    place,
    fc.constantFrom(...NUMBERS),
    fc
      .tuple(tie("expression"), fc.constantFrom(..."+-*&|^<", "==", ">="), tie("expression"))
      .map(([left, operator, right]) => `(${left} ${operator} ${right})`),
    fc
      .tuple(tie("expression"), fc.constantFrom("/", "%", "<<", ">>"), tie("expression"))
      .map(([left, operator, right]) => `(${left} ${operator} ((${right} & 15) + 1))`),
  ),
}));

const sources = fc
  .array(fc.tuple(place, expression), { minLength: 2, maxLength: 8 })
  .map((assignments) => {
    const each = (text) => TYPES.map(text).join(" ");
    return `void exit(int); char bytes[40];
${each((name, at) => (at % 2 ? `${name} a${at}[23] = {9, -3};` : ""))}
int main(void) { ${each((name, at) => `${name} v${at} = ${at} - 3; ${at % 2 ? "" : `${name} a${at}[23] = {5};`}`)}
  for (int i = 0; i < 12; i++) { ${assignments.map(([to, from]) => `${to} = ${from};`).join("\n")} }
  unsigned sum = 0;
  for (int i = 0; i < 23; i++) { ${each((_, at) => `sum = sum * 31 + v${at} % 1009 + a${at}[i] % 1013u + bytes[i];`)} }
  exit(sum >> 1); }`;
  });

function run(image, compiles) {
  const machine = boot(image, checksOf("safety"), { input: ({ min }) => Number(min) });
  const compiled = new Map();
  let sprinted = 0;
  try {
    while (!machine.ending) {
      const { code } = machine.frame;
      if (compiles && !compiled.has(code)) compiled.set(code, compile(image, code));
      machine.fuel = 5;
      sprinted += compiled.get(code)?.(machine) ?? 0;
      step(machine);
    }
  } catch (error) {
    caught(machine, error);
  }
  const { kind, status, message } = machine.ending;
  return { kind, sprinted, end: `${status ?? message} after ${machine.thread.steps} steps` };
}

export const compiled = {
  name: "sequential/compiled",
  inputs: fc.record({ source: sources, dataModel: fc.constantFrom("LP64", "ILP32") }),
  test({ source, dataModel }, { note }) {
    const image = new Image(
      moduleOf({ file: "input.c", text: source }, settingsOf({ dataModel }).claim),
    );
    const [expected, actual] = [run(image, false), run(image, true)];
    demand(actual.end === expected.end, `it ends with ${expected.end}, not with ${actual.end}`);
    demand(actual.sprinted > 0, "nothing was compiled");
    note(expected.kind);
  },
};
