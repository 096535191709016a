import { describe, expect, it } from "vitest";
import { compilationOf, readCompileCommands } from "../../src/formats/compile-commands.js";
import { quoteWord, splitWords } from "../../src/formats/words.js";

describe("splitWords", () => {
  it.each([
    ["", []],
    ["  -n \t3\n", ["-n", "3"]],
    [`'' "" a' 'b"c d"`, ["", "", "a bc d"]],
    [String.raw`a\ b \"c\" "\"\\\n" '\'`, ["a b", '"c"', '"\\\\n', "\\"]],
    ["$HOME * #", ["$HOME", "*", "#"]],
    ["it's", undefined],
    ['"a', undefined],
  ])("splits %j as a shell does", (line, words) => {
    expect(splitWords(line)).toEqual(words);
  });

  it("keeps the backslashes of a path on Windows", () => {
    const line = String.raw`C:\bin\cc.exe -I"C:\my files" -DA=\"it's\"`;
    const words = [String.raw`C:\bin\cc.exe`, String.raw`-IC:\my files`, `-DA="it's"`];
    expect(splitWords(line, true)).toEqual(words);
  });

  it("takes back what quoteWord writes", () => {
    const words = ["", "a b", `it's "so"`, "$x", "\\", "-n"];
    expect(splitWords(words.map(quoteWord).join(" "))).toEqual(words);
  });
});

describe("a compiler's command line", () => {
  const read = (line, file = "a.c") => compilationOf(file, splitWords(line));

  it("gives the flags, joined or apart, in GCC's order of search", () => {
    const line = "cc -isystem s -I i -idirafter z -Ij -iquote q -include f.h -D A=1 -DB -o a.o -O2";
    expect(read(line)).toMatchObject({
      includeFolders: ["i", "j", "s", "z"],
      quoteFolders: ["q"],
      forcedIncludes: ["f.h"],
      defines: ["A=1", "B"],
    });
  });

  it("lets the later of -D and -U win", () => {
    expect(read("cc -DA -D'F(x)=x' -UA -UF -UB -DB=2")).toMatchObject({
      defines: ["B=2"],
      undefines: ["A", "F", "B"],
    });
  });

  it.each([
    "cc -Wp,-DA,-Ii -Xclang -include-pch -Xclang f.pch -Xclang -include -Xclang f.h",
    "cc --define-macro=A --include-directory i --include=f.h",
    "cl.exe /nologo /DA /I i /FIf.h",
  ])("knows the spellings of %s", (line) => {
    const flags = { defines: ["A"], includeFolders: ["i"], forcedIncludes: ["f.h"] };
    expect(read(line)).toMatchObject(flags);
  });

  it("does not take an absolute path for one of Microsoft's flags", () => {
    expect(read("cc -c /Data/a.c /Users/b.c")).toMatchObject({ defines: [], undefines: [] });
  });

  it.each([
    ["cc", "a.c", true],
    ["cc", "a.C", false],
    ["cc", "a.S", false],
    ["cc -x c", "a.inc", true],
    ["cc -xc++", "a.c", false],
  ])("tells whether %s compiles %s as C", (line, file, isC) => {
    expect(read(line, file).isC).toBe(isC);
  });

  it("notices the flags that change what C means", () => {
    expect(read("cc -m64 -m32 -fshort-enums")).toMatchObject({
      dataModel: "ILP32",
      unsupported: "-fshort-enums",
    });
  });
});

it.each([
  ['[{"file": "a.c",\n "command": "cc",}]', /^db:2:18: expected the name of a field/],
  ['[{"file": "a.c"', /^db:1:16: /],
  ["", /^db:1:1: /],
  ["{}", /is a list of entries/],
  ["[null]", /needs a string for "file"/],
  ['[\n{"file": "a.c"}]', /^db:2:2: an entry needs a string for "command"/],
  ['[{"file": "a.c", "arguments": "cc a.c"}]', /^db:1:18: "arguments" must be a list/],
  ['[{"file": "a.c", "command": "cc \'a"}]', /^db:1:18: a quotation/],
])("refuses the database %j with a position", (text, message) => {
  expect(() => readCompileCommands(text, "db")).toThrow(message);
});
