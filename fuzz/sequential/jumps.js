// Loops and switches with labels anywhere, and jumps into and out of them. Every way back uses up
// `fuel`, so each program ends. `@` is a label, `~n` any label, and `>n` one that comes later.

import { dialect, INPUTS } from "./templates.js";

const SIMPLE = [
  "$V += 1;",
  "$V = $V + $K;",
  "p = &x;",
  "@:;",
  "@: y *= 3;",
  "@:;",
  "goto >$K;",
  "if ($C) goto >$K;",
  "if ($C && fuel-- > 0) goto ~$K;",
  "if (fuel-- > 0) goto ~$K; else goto end;",
];

const GRAMMAR = {
  K: [["0", "1", "2", "3", "4"]],
  V: [["x", "y", "*p"]],
  C: [["1", "0", "a", "a > $K", "b < $K", "$V < $K", "$V == $K"]],
  statement: [
    SIMPLE,
    [
      ...SIMPLE,
      "if ($C) { $B } else { $B }",
      "while ($C && fuel-- > 0) { $B if ($C) continue; $B }",
      "do { $B $B } while ($C && fuel-- > 0);",
      "do { $B if ($C) break; $B } while (0);",
      "for (i = 0; i < 2 && rounds-- > 0; i++) { $B row[i % 2] += x; if ($C) break; }",
      "switch (b) { $B case 1: $B case 2: $B break; default: y += 5; }",
      "switch (a) { do { case 0: $B case 1: $B } while (fuel-- > 0); }",
      "{ unsigned own; $B own = x + 1; y = own; }",
    ],
  ],
};

/** The last label is `end`, in front of the last line. */
function resolve(text) {
  const count = text.split("@").length - 1;
  const name = (label) => (label === count ? "end" : `label${label}`);
  let seen = 0;
  return text.replace(/@|(?<=goto )([~>])(\d)/g, (_, reach, choice) => {
    if (!reach) return name(seen++);
    const first = reach === ">" ? seen : 0;
    return name(first + (Number(choice) % (count + 1 - first)));
  });
}

export const jumps = dialect(GRAMMAR, ["x", "y", "row[0]", "row[1]"], (lines) => {
  const locals = "unsigned y = 1, *p = &y, row[2] = {0}, i = 0;\n  int fuel = 5, rounds = 20;";
  const main = resolve([INPUTS, locals, ...lines.toSpliced(-1, 0, "end:;")].join("\n  "));
  return `unsigned x;\nint main(void) {\n  ${main}\n}\n`;
});
