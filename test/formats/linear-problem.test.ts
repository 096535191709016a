import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readProblem } from "../../src/formats/linear-problem.js";
import { writtenForm } from "../../src/lp/evidence.js";
import { formatLinear } from "../../src/lp/format.js";
import { InputError } from "../../src/lp/input-error.js";

function read(text, file = "-") {
  const { names, integers, constraints, objective } = readProblem(text, file);
  const nameOf = (variable) => names[variable];
  return [
    ...(objective ? [`${objective.sense} ${formatLinear(objective.term, nameOf)}`] : []),
    ...constraints.map((each) => writtenForm(each, nameOf)),
    ...[...integers].map((variable) => `integer ${nameOf(variable)}`),
  ].join(", ");
}

const mps = (rest, kind = "L") =>
  `NAME\nROWS\n N c\n ${kind} r\nCOLUMNS\n x c 1 r 2\n${rest}\nENDATA`;
const cplex = (rest) => `Minimize\n x\nSubject To\n${rest}\nEnd`;
const json = (rest) => `{"constraints": {}, "variables": {"x": {"gain": 1}},\n${rest}}`;
const examples = readdirSync("examples/lp").map((name) => [
  name,
  readFileSync(`examples/lp/${name}`, "utf8"),
]);

describe("the text form", () => {
  it.each([
    ["2x + y <= 3/4", "2x + y <= 3/4"],
    ["0 ≤ x < 1e1; y ≥ −x # note", "x >= 0, x < 10, x + y >= 0"],
    ["x' = (x - 1)/2 and 3/4 x == -(-2)", "x' - 1/2 x = -1/2, 3/4 x = 2"],
    ["max: 2(a +\n b)\nsubject to\n a[1,2]*3 <=\n 1", "maximize 2a + 2b, 3a[1,2] <= 1"],
    ["integer x, y, x > y, binary b", "x - y > 0, b >= 0, b <= 1, integer x, integer y, integer b"],
    ["max - min <= int", "max - min - int <= 0"],
    ["0 <= 2 x + 3 y <= 5", "2x + 3y >= 0, 2x + 3y <= 5"],
    ["x <= 2y <= 3 * z - 1 = 4 w", "x - 2y <= 0, 2y - 3z <= -1, 3z - 4w = 1"],
    ["x₁ => 2 y -1", "x₁ - 2y >= -1"],
    ["integer x; y >= 0", "y >= 0, integer x"],
    ["max -x\nx >= 1", "maximize -x, x >= 1"],
  ])("reads %j", (text, expected) => {
    expect(read(text)).toBe(expected);
  });
});

describe("MPS", () => {
  it.each([
    ["L", "3", "2x >= 2, 2x <= 5"],
    ["L", "-3", "2x >= 2, 2x <= 5"],
    ["G", "-3", "2x >= 5, 2x <= 8"],
    ["E", "3", "2x >= 5, 2x <= 8"],
    ["E", "-3", "2x >= 2, 2x <= 5"],
  ])("gives a row of kind %s the range %s", (kind, range, expected) => {
    expect(read(mps(`RHS\n r 5\nRANGES\n set r ${range}`, kind))).toBe(
      `minimize x, ${expected}, x >= 0`,
    );
  });

  it.each([
    ["UP b x 4", ", x >= 0, x <= 4"],
    ["UP x -4", ", x <= -4"],
    ["LO b x 0\n UP b x -4", ", x >= 0, x <= -4"],
    ["UP b x 1e30", ", x >= 0"],
    ["LO b x -1.5D1", ", x >= -15"],
    ["FX b x 2", ", x = 2"],
    ["FR b x", ""],
    ["UP b x 3\n MI b x", ", x <= 3"],
    ["UP b x 3\n PL b x 0", ", x >= 0"],
    ["BV x", ", x >= 0, x <= 1, integer x"],
    ["LI b x 2\n UI b x 7", ", x >= 2, x <= 7, integer x"],
  ])("reads the bound %j", (bound, expected) => {
    expect(read(mps(`BOUNDS\n ${bound}`))).toBe(`minimize x, 2x <= 0${expected}`);
  });

  it("reads the sense, the objective's constant and integer markers", () => {
    const text = mps(" m 'MARKER' 'INTORG'\n y r 1\n m 'MARKER' 'INTEND'\n z r 1\nRHS\nRHS c 7");
    expect(read(text.replace("ROWS", "OBJSENSE\n MAX\nROWS"))).toBe(
      "maximize x - 7, 2x + y + z <= 0, x >= 0, y >= 0, z >= 0, integer y",
    );
  });

  it("tells a column whose name starts with a star from a comment", () => {
    expect(read(mps("*y r 1\n * y r 1\n *z r 3"))).toBe(
      "minimize x, 2x + 3*z <= 0, x >= 0, *z >= 0",
    );
  });

  it("allows notes and the end mark of DOS after ENDATA", () => {
    expect(read(`${mps("")}\n* note\nNOTES\n x 2\n\x1a`)).toBe("minimize x, 2x <= 0, x >= 0");
  });

  it("takes the first of several sets", () => {
    const text = mps("RHS\n a r 4\n b r 9\nRANGES\n a r 1\n b r 2\nBOUNDS\n UP a x 3\n BV b x");
    expect(read(text)).toBe("minimize x, 2x >= 3, 2x <= 4, x >= 0, x <= 3");
  });

  it("tells a name that starts with a dollar from a comment", () => {
    expect(read(mps(" y r 1 $c 5\nBOUNDS\n FR b x $free"))).toBe("minimize x, 2x + y <= 0, y >= 0");
    expect(read(mps(" y c 1 r 5 $ note").replaceAll(" r", " $r"))).toBe(
      "minimize x + y, 2x + 5y <= 0, x >= 0, y >= 0",
    );
  });

  it("reads fixed columns when names have spaces", () => {
    const text = [
      "NAME          SPACES",
      "ROWS",
      " N  ALL COST",
      " G  ROW  1",
      "COLUMNS",
      "    X 1       ALL COST            2.   ROW  1              3.",
      "RHS",
      "    RHS 1     ROW  1              6.",
      "BOUNDS",
      " UP BND 1     X 1                 9.",
      "ENDATA",
    ];
    expect(read(text.join("\n"))).toBe("minimize 2X 1, 3X 1 >= 6, X 1 >= 0, X 1 <= 9");
  });
});

describe("CPLEX LP", () => {
  it.each([
    [" a: 2 x\n + 3y =< 4 b: -x > -1", "2x + 3y <= 4, -x >= -1, x >= 0, y >= 0"],
    [" -1 <= x - y(1,a) <= 1", "x - y(1,a) >= -1, x - y(1,a) <= 1, x >= 0, y(1,a) >= 0"],
    ["Bounds\n -inf <= x <= 5\n y free\n 2 <= z\n w = 1", "x <= 5, z >= 2, w = 1"],
    ["Generals\n x\nBinaries\n y", "x >= 0, y >= 0, y <= 1, integer x, integer y"],
    [" x <= 9\n\\* old *\\ x <= 4", "x <= 9, x >= 0"],
    ["Gen\n x\nSemi-Continuous\nsemi\nSOS", "x >= 0, integer x"],
    [" none: >= -1\nLazy Constraints\n x <= 2", "0 >= -1, x <= 2, x >= 0"],
    [" st - x >= 1", "st - x >= 1, x >= 0, st >= 0"],
    [" x + gen >= 1\nBounds\n gen free", "x + gen >= 1, x >= 0"],
    [" x + bin >= 1\nGenerals\n bin\n x", "x + bin >= 1, x >= 0, bin >= 0, integer bin, integer x"],
    [" bounds: x + bin >= 1 \\ end", "x + bin >= 1, x >= 0, bin >= 0"],
  ])("reads %j", (text, expected) => {
    expect(read(cplex(text))).toBe(`minimize x, ${expected}`);
  });
});

describe("every reader", () => {
  it("keeps all digits of a JSON number", () => {
    const text =
      '{"optimize":"x","constraints":{"a":{"min":-9007199254740993}},"variables":{"x":{"a":1}}}';
    expect(read(text)).toBe("minimize x, x >= -9007199254740993, x >= 0");
  });

  it.each(examples)("reads %s the same however it was saved", (name, text) => {
    const saved = `\uFEFF${text.trimEnd().replace(/ +/g, "\t").replaceAll("\n", "\r\n").replaceAll("<=", "≤")}`;
    expect(read(saved)).toBe(read(text, name));
  });

  it.each(
    [
      ["a", "x <= 1\nx * y <= 2", "2:3: a product of variables is not linear"],
      ["a", "x = 0 or x = 1", "1:7: `or` is not a linear constraint"],
      ["a", "x <= 1 or -x <= -3", "1:8: `or` is not a linear constraint"],
      ["a", "x = 0 AND y = 1", "1:11: a product of variables is not linear"],
      ["a", "x(1) + x(2) <= 3", "1:1: there are no functions"],
      ["a", "x <= sqrt(2)", "1:6: there are no functions"],
      ["a", cplex(" 5 <= x >= 3"), "4:9: a range needs <= twice or >= twice"],
      ["a", cplex("Bounds\n 1 = x <= 3"), "5:8: a range needs <= twice or >= twice"],
      [
        "a",
        mps("    y         c                   1.   r         1234567890123   c 1"),
        "7:68: expected one or two pairs",
      ],
      ["a", cplex(" x + gen >= 1\nGenerals\nx\ngen"), "7:1: `gen` may be a keyword or a variable"],
      ["a", "x >= 0 y >= 0", "1:8: this may begin a second constraint"],
      ["a", "x = 1 (y + 1) = 2", "1:7: this may begin a second constraint"],
      ["a", "0 <= x <= 1 -1 <= y <= 1", "1:13: this may begin a second constraint"],
      ["a", "0 <= x -1 <= y", "1:8: this may begin a second constraint"],
      ["a", "x <=\ny >= 0", "2:3: a chain of comparisons must go one way"],
      ["a", "x > 0 => y > 0", "1:7: there are no implications"],
      ["a", "integer x, y >= 0", "1:12: this may belong to the declaration"],
      ["a", "x² <= -1", "1:2: expected <=, <, =, > or >=, found `²`"],
      ["a", "y <= 0, x <= y.", "1:14: a name cannot end in a dot"],
      ["a", "x <= 1_000", "1:6: write a number without `_`"],
      ["a", `${mps("")}\n* note\n\nNAME\nQUADOBJ`, "12:1: the section QUADOBJ comes after ENDATA"],
      ["a", mps("OBJSENSE\n MIN MAX"), "8:6: expected the end of the line"],
      ["a", json('"optimize": "gian"'), "2:1: no variable has `gian`: did you mean `gain`?"],
      ["a", json('"ints": {"X": 1}'), "2:10: `X` names nothing: did you mean `x`?"],
      ["a", "x != 1", "1:3: `!=` is not a linear constraint"],
      ["a", "x/0 = 1", "1:2: division by zero"],
      ["a", "x + 1", "1:6: expected <=, <, =, > or >=, found the end of the input"],
      ["a", "x <= 1.2.3", "1:6: a number has a second decimal point"],
      ["a", `${"(".repeat(99_999)}x`, "1:201: parentheses nest beyond the limit of 200"],
      ["a", "x <= 1e1000000000", "1:6: an exponent is beyond the limit"],
      ["a", " \n", "1:1: the input is empty"],
      ["a.lp", "max: 3x;\nx <= 1;", "1:1: lp_solve's own format is not supported"],
      ["a.lp", "Maximize\n x\nSubject To\n x <= 1", "4:8: the file ends without End"],
      ["a", cplex(" [ x ^ 2 ] <= 1"), "4:2: quadratic terms are not supported"],
      ["a", cplex(" x <= 1\nSOS\n s: S1:: x:1"), "5:1: the section `SOS` is not supported"],
      ["a", mps("RHS\n set q 1"), "8:6: the row q is not declared"],
      ["a", cplex("Semi-continuous\n x"), "4:1: the section `Semi-continuous` is not"],
      ["a", json('"optimise": "gain"'), "2:1: `optimise` names nothing"],
      ["a", json('"optype": "max"'), "2:1: `optype` names nothing: did you mean `opType`?"],
      ["a", '{"variables": {},\n"constraints": {"a": {"max": 1, "weight": 1}}}', "2:1: only the"],
      ["a", mps(" x r 3"), "7:4: x has a second entry in r"],
      ["a", mps("BOUNDS\n SC b x 1"), "8:2: semi-continuous"],
      ["a", mps("QUADOBJ"), "7:1: the section QUADOBJ is not supported"],
      ["a", mps("").replace("ENDATA", ""), "8:1: the file ends without ENDATA"],
      ["a", '{"variables": {},\n "external": {}}', "2:2: the field `external`"],
      ["a", '{"a": 1,}', "1:9: expected the name of a field"],
      ["a", `{"a":${"[".repeat(99_999)}`, "1:106: JSON nests beyond the limit of 100"],
    ].map(([file, text, message]) => [message, file, text]),
  )("says %s", (message, file, text) => {
    expect(() => read(text, file)).toThrow(`${file}:${message}`);
  });

  it.each(examples)("answers damage to %s with nothing but an InputError", (name, text) => {
    const noise = fc.string({ unit: fc.constantFrom(..."\n :-.e1x{}\"'<=\\"), maxLength: 3 });
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(12), noise, (at, length, inserted) => {
        try {
          return Boolean(readProblem(text.slice(0, at) + inserted + text.slice(at + length), name));
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { numRuns: 200 },
    );
  });
});
