import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { code, heading, math, paragraph, row } from "../../../src/report/explain/document.js";
import { withInput } from "../../../src/report/explain/playground-input.js";
import { renderLatex } from "../../../src/report/explain/render/latex.js";
import { renderMarkdown } from "../../../src/report/explain/render/markdown.js";
import { renderText } from "../../../src/report/explain/render/text.js";

const PLAIN = { bold: (title) => title };
const awkward = fc.string({ unit: fc.constantFrom(..."a1 _%$&#{}~^\\|`*<>[]'\"-\n\x1bλé中₂≤") });

/** The user's text in each place where it can stand. */
const everywhere = (text) => [
  heading(text),
  paragraph`${text} ${math(text)} ${code(text)}`,
  { kind: "list", items: [[text]] },
  { kind: "table", align: "ll", header: [text, ""], rows: [row(math(text), code(text))] },
  { kind: "tree", nodes: [{ depth: 0, title: [math(text)], lines: [[code(text)]] }] },
];

describe("LaTeX", () => {
  const body = (...blocks) => renderLatex(blocks).split("\n\n").slice(1, -1).join("\n\n");

  it("sets formulas as mathematics, and names as names", () => {
    expect(body(paragraph`${math("2max_x₁' ≤ λ₂")}`)).toBe(
      String.raw`\(2\mathit{max\_x}{}_{1}{}' \le  \lambda {}_{2}\)`,
    );
    expect(body(paragraph`100% of a_b, ${code("x %= 2")}`)).toBe(
      String.raw`100\% of a\_b, \texttt{x {\char37}= 2}`,
    );
  });

  it("lets no text start a comment, a group, a cell or a command of its own", () => {
    const commandsOf = (latex) => latex.match(/\\[a-z]+/g) ?? [];
    const own = new Set(commandsOf(body(...everywhere("a"))));
    for (const name of "char text backslash sim vert lambda le".split(" ")) own.add(`\\${name}`);
    fc.assert(
      fc.property(awkward, (text) => {
        const latex = body(...everywhere(text));
        const bare = latex.replace(/\\[^a-z]/g, "").replaceAll("{}_{", "{");
        expect(latex).toMatch(/^[ -~\n]*$/);
        expect(bare).not.toMatch(/[%#_^~]/);
        expect(bare.split("&")).toHaveLength(3);
        expect(bare.split("{").length).toBe(bare.split("}").length);
        expect(commandsOf(latex).filter((name) => !own.has(name))).toEqual([]);
      }),
    );
  });
});

describe("Markdown", () => {
  it("escapes prose, and fences code so that it cannot end early", () => {
    expect(renderMarkdown([paragraph`_a_ 5% </script> ${code("a `b` </script>")}`])).toBe(
      "\\_a\\_ 5% \\</script\\> `` a `b` </script> ``",
    );
  });

  it("keeps every table row at its number of cells", () => {
    fc.assert(
      fc.property(awkward, (text) => {
        const lines = renderMarkdown([everywhere(text)[3]]).split("\n");
        expect(lines.map((line) => line.split(/(?<!\\)\|/).length)).toEqual([4, 4, 4]);
      }),
    );
  });
});

describe("text", () => {
  it("passes no control character to the terminal", () => {
    expect(renderText(everywhere("a\x1b[2Jb"), PLAIN)).not.toContain("\x1b");
  });

  it("draws a tree with a stem down to each later sibling", () => {
    const nodes = [0, 1, 2, 1].map((depth, at) => ({ depth, title: [`n${at}`], lines: [["."]] }));
    expect(renderText([{ kind: "tree", nodes }], PLAIN).split("\n")).toEqual([
      "  n0",
      "  │  .",
      "  ├─ n1",
      "  │  │  .",
      "  │  └─ n2",
      "  │        .",
      "  └─ n3",
      "        .",
    ]);
  });
});

describe("HTML", () => {
  it("holds an input that cannot end its element", () => {
    const input = { kind: "constraints", file: "$&", text: "# </script><!-- $' 5% a_b" };
    const page = withInput('<script type="application/json" id="input"></script>', input);
    const [, content] = /^<[^>]*>([^<]*)<\/script>$/.exec(page);
    expect(JSON.parse(content)).toEqual(input);
  });
});
