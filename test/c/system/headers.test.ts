import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { analyse } from "../../../src/c/analyse.js";
import { compile } from "../../../src/c/index.js";
import { preprocess } from "../../../src/c/preprocess/preprocess.js";
import { declarationEntries } from "../../../src/c/preprocess/system-headers.js";
import { HEADERS } from "../../../src/c/system/embedded.js";
import { execute } from "../../../src/ir/execute.js";

const defaults = { dataModel: "LP64", integers: "c", defines: [], includeFolders: [] };
const read = (text, options = {}) => analyse("a.c", text, { ...defaults, ...options });
const expand = (text, options = {}) =>
  preprocess("a.c", text, { ...defaults, ...options })
    .slice(0, -1)
    .map((token) => token.text)
    .join(" ");

const includes = Object.keys(HEADERS)
  .filter((path) => !/^<(heddle\/|library>)/.test(path))
  .map((path) => `#include ${path}\n`);

describe.each([
  ["LP64", { mutex: 40, kind: 16, stat: 144, futex: 202 }],
  ["ILP32", { mutex: 24, kind: 12, stat: 88, futex: 240 }],
])("in %s", (dataModel, glibc) => {
  test("every declaration can be read, with all headers included twice", () => {
    const options = { dataModel, defines: ["_GNU_SOURCE"] };
    const all = includes.join("").repeat(2);
    read(all, options);
    const mentions = [...declarationEntries.keys()].map((name) => `#undef ${name}\n${name}`);
    const text = `${all}int unused __attribute__((unused(\n${mentions.join("\n")}\n)));`;
    expect(read(text, options).functions.size).toBeGreaterThan(1500);
  });

  test("sizes and constants are those of glibc", () => {
    const assertion = `sizeof(pthread_mutex_t) == ${glibc.mutex} && sizeof(struct stat) == ${glibc.stat}
      && offsetof(pthread_mutex_t, __data.__kind) == ${glibc.kind} && SYS_futex == ${glibc.futex}
      && INT64_MIN < 0 && ULONG_MAX == -1UL`;
    read(`${includes.join("")}_Static_assert(${assertion}, "");`, { dataModel });
  });

  test("the macros that compute give glibc's results", () => {
    const text = readFileSync("test/c/system/macros.c", "utf8");
    const options = { ...defaults, dataModel, arguments: [], harmless: [], libraryDefines: [] };
    const module = compile([{ ...defaults, file: "macros.c", text }], options);
    expect(execute(module)).toMatchObject({ kind: "halt", status: 0n });
  });
});

describe("a built-in header", () => {
  test("can be included on its own", () => {
    for (const include of includes) read(include);
  });

  test("contributes only what the program names, where it is included", () => {
    expect(expand("#define j(a, b) a##b\nfirst\n#include <ctype.h>\nj(to, upper)")).toBe(
      "first int toupper ( int ) ; toupper",
    );
  });

  test("leaves a name to the program unless a feature macro asks for it", () => {
    const text = "#include <sched.h>\n#include <stdio.h>\nint CPU_SETSIZE, asprintf;";
    read(text);
    expect(() => read(text, { defines: ["_GNU_SOURCE"] })).toThrow();
    read("#include <stdlib.h>\nint random, uint;", { defines: ["_POSIX_C_SOURCE=200809L"] });
    read("#include <stdio.h>\nint getline;", { defines: ["__STRICT_ANSI__"] });
  });

  test("replaces an earlier macro, and yields to a later one", () => {
    const text = "#define EDOM 0\nEDOM\n#include <errno.h>\nEDOM\n#undef EDOM\nEDOM";
    expect(expand(`${text}\n#include <errno.h>\nEDOM`)).toBe("0 33 EDOM EDOM");
  });

  test("declares a function under the name that a macro has given it", () => {
    expect(expand("#include <stdlib.h>\nabs", { defines: ["abs=magnitude"] })).toBe(
      "int magnitude ( int ) ; magnitude",
    );
  });

  test("gives a C library in a folder the single names that it asks for", () => {
    const files = {
      "libc/time.h": "#define __need_size_t\n#include <stddef.h>",
      "libc/limits.h": "#define _LIBC_LIMITS_H_\n#include_next <limits.h>",
    };
    const options = { includeFolders: ["libc"], readFile: (path) => files[path] };
    expect(
      expand("#include <time.h>\n#include <limits.h>\nsize_t NULL CHAR_BIT PATH_MAX", options),
    ).toBe("typedef unsigned long size_t ; size_t NULL 8 PATH_MAX");
  });
});
