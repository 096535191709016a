/** A compilation database, `compile_commands.json`: the compiler's command line for each file. */

import type { FileFlags } from "../certificate/program/claim.js";
import { UNLIMITED } from "../lp/budget.js";
import { parseJson } from "./json.js";
import { splitWords } from "./words.js";

export interface CompileCommand {
  /** Where the other paths start. If it is relative, it starts where the database is. */
  readonly directory: string;
  readonly file: string;
  /** The first is the compiler. */
  readonly words: readonly string[];
  /** Throws an `InputError` at this entry. */
  fail(reason: string): never;
}

export interface Compilation extends Required<FileFlags> {
  readonly isC: boolean;
  /** If `-m32` or `-m64` names one. */
  readonly dataModel: "LP64" | "ILP32" | undefined;
  /** A flag that makes the file mean something other than what Heddle reads. */
  readonly unsupported: string | undefined;
}

const LONGEST_COMMAND = 1_000_000;

export function readCompileCommands(text: string, file: string): CompileCommand[] {
  const { value, fail } = parseJson(text, file, LONGEST_COMMAND, UNLIMITED);
  if (!Array.isArray(value)) return fail("a compilation database is a list of entries");
  return value.map((entry: Readonly<Record<string, unknown>> | null) => {
    const string = (key: string, field = entry?.[key]): string =>
      typeof field === "string" ? field : fail(`an entry needs a string for "${key}"`, entry, key);
    const source = string("file");
    const directory = string("directory", entry?.directory ?? ".");
    const listed = entry?.arguments;
    if (listed !== undefined && !Array.isArray(listed)) {
      fail('"arguments" must be a list of strings', entry, "arguments");
    }
    const words = Array.isArray(listed)
      ? listed.map((word) => string("arguments", word))
      : (splitWords(string("command"), /^([a-z]:|\\\\)/i.test(directory)) ??
        fail("a quotation in the command is not closed", entry, "command"));
    return { directory, file: source, words, fail: (reason) => fail(reason, entry, "file") };
  });
}

/** The flags that take a value, joined or as the next word, by their other spellings. */
const SPELLINGS: Readonly<Record<string, string>> = {
  "--define-macro": "-D",
  "--undefine-macro": "-U",
  "--include-directory": "-I",
  "--include": "-include",
  "/D": "-D",
  "/U": "-U",
  "/I": "-I",
  "/FI": "-include",
};
const WITH_VALUE =
  /^(?:(--(?:(?:un)?define-macro|include-directory|include))(?:=|$)|(-[DUIx]|-isystem|-iquote|-idirafter|-include-pch|-include))(.*)/s;
const MICROSOFT_WITH_VALUE = /^(?:(\/[DUI]|\/FI)|(-[DUI]))(.*)/s;
const UNSUPPORTED =
  /^(-f(unsigned-char|no-signed-char|unsigned-bitfields|short-enums|short-wchar|pack-struct.*|openmp|openacc)|-m(x32|ms-bitfields|align-double)|-imacros.*|-iprefix.*|-iwithprefix.*|-I-)$/;

/** What the words say about the meaning of the file. Every other flag is passed over. */
export function compilationOf(
  file: string,
  [compiler = "", ...given]: readonly string[],
): Compilation {
  const words = given.flatMap((word) => {
    if (word === "-Xclang" || word === "-Xpreprocessor") return [];
    return word.startsWith("-Wp,") ? word.split(",").slice(1) : word;
  });
  const pattern = /(^|[-/\\])cl(\.exe)?$/i.test(compiler) ? MICROSOFT_WITH_VALUE : WITH_VALUE;
  const flags: [flag: string, value: string][] = [];
  for (let index = 0; index < words.length; index++) {
    const [, long, short, joined] = pattern.exec(words[index]) ?? [];
    if (joined !== undefined)
      flags.push([SPELLINGS[long] ?? short, joined || words[++index] || ""]);
  }
  const valuesOf = (...names: string[]): string[] =>
    names.flatMap((name) => flags.flatMap(([flag, value]) => (flag === name ? value : [])));
  const isUndefinedAfter = (define: string, index: number): boolean =>
    flags.slice(index).some(([flag, name]) => flag === "-U" && name === define.split(/[=(]/)[0]);
  const defines = flags.flatMap(([flag, value], index) =>
    flag === "-D" && !isUndefinedAfter(value, index) ? value : [],
  );
  const language = valuesOf("-x").at(-1) ?? "none";
  const width = words.findLast((word) => word === "-m32" || word === "-m64");
  return {
    isC: language === "none" ? /\.[ci]$/.test(file) : ["c", "cpp-output"].includes(language),
    dataModel: width && (width === "-m32" ? "ILP32" : "LP64"),
    unsupported: words.find((word) => UNSUPPORTED.test(word)),
    defines: words.includes("-pthread") ? ["_REENTRANT", ...defines] : defines,
    undefines: valuesOf("-U"),
    includeFolders: valuesOf("-I", "-isystem", "-idirafter"),
    quoteFolders: valuesOf("-iquote"),
    forcedIncludes: valuesOf("-include"),
  };
}
