// Every name that a built-in header declares is one that glibc's declares too, and every constant,
// size and offset is the same there.

import fc from "fast-check";
import { declaredNames } from "../../scripts/index-header.js";
import { HEADERS } from "../../src/c/system/embedded.js";
import { checkConstants, constantsOf, DATA_MODELS, gcc } from "./gcc.js";

const OURS = ["-nostdinc", "-I", "src/c/system/include"];

export const FEATURE_SETS = [[], ["_GNU_SOURCE"], ["_GNU_SOURCE", "_FILE_OFFSET_BITS=64"]];

/** glibc lacks the first three. The others stand for a part of a larger header, or lead to one. */
const NOT_COMPARED = /^(ndbm|stropts|trace|heddle\/|library|sys\/ucontext|\w+\/unistd|\w+intrin)/;

/** Where Heddle's header takes more names than glibc's and GCC's. */
const ALSO_INCLUDED = { "stdatomic.h": ["stddef.h", "stdint.h"], "threads.h": ["sys/types.h"] };

export const COMPARED = Object.keys(HEADERS)
  .map((path) => path.slice(1, -1))
  .filter((name) => !NOT_COMPARED.test(name));

const isPublic = (name) => !/^_(_|[a-z])/.test(name);

/** Members of nested structures that have a name are `outer.inner`. */
function membersOf(declaration) {
  const names = (text) => text.match(/[A-Za-z_][\w.]*(?=[;,[])/g) ?? [];
  let body = declaration.slice(declaration.indexOf("{") + 1, declaration.lastIndexOf("}"));
  body = body.replace(/\(\*(\w+)\)\(.*?\);/g, "$1;");
  while (body.includes("{")) {
    body = body.replace(/\{([^{}]*)\} ?(\w*);/, (_, inner, outer) =>
      names(inner)
        .map((name) => `${outer && `${outer}.`}${name};`)
        .join(" "),
    );
  }
  return names(body).filter(isPublic);
}

function probesOfDeclaration(text) {
  const names = declaredNames(text).filter(isPublic);
  if (/^(typedef )?enum/.test(text))
    return names.map((name) => (text.endsWith(`${name};`) ? `sizeof(${name})` : name));
  if (!/^typedef|\{/.test(text))
    return /^(struct|union) \w+;/.test(text) ? [] : names.map((name) => `sizeof &${name}`);
  if (names.length === 0) return [];
  const type = text.startsWith("typedef") ? names.at(-1) : `${text.split(" ")[0]} ${names[0]}`;
  if (/^typedef struct \w+ \w+;/.test(text)) return [`sizeof(${type} *)`];
  const isInteger = /^typedef [\w ]*\b(char|short|int|long|unsigned) \w+;/.test(text);
  return [
    `sizeof(${type})`,
    `_Alignof(${type})`,
    ...(isInteger ? [`(${type}) -1 < 0`] : []),
    ...(text.includes("{") ? membersOf(text) : []).flatMap((member) => [
      `__builtin_offsetof(${type}, ${member})`,
      `sizeof ((${type} *) 0)->${member}`,
    ]),
  ];
}

/** `integers` are for Heddle and GCC, and `others` for GCC alone. */
function probesOf(preprocessed) {
  const integers = [];
  const others = [];
  for (const entry of preprocessed.split(/\n(?![ }])/)) {
    const [, name, body] = /^#define (\w+)(.*)/.exec(entry) ?? [];
    if (name === undefined)
      integers.push(...(/^(#|\s*$)/.test(entry) ? [] : probesOfDeclaration(entry.trim())));
    else if (!isPublic(name) || /^(linux|unix|i386|_\w+_SOURCE|_REENTRANT)$/.test(name)) continue;
    else if (/^ "/.test(body)) others.push(`__builtin_strcmp(${name}, ${body})`);
    else if (/^ (\d*\.|__L?(FLT|DBL)_)/.test(body)) others.push(`${name} == ${body}`);
    else if (/^ \(?(-?\d|-?__[A-Z]\w+)[^,]*$/.test(body))
      integers.push(name, `sizeof(${name} + 0)`, `${name} * 0 - 1 < 0`);
  }
  return { integers, others };
}

function isExempt(defines, probe) {
  // glibc asks the kernel for these.
  if (/SIGSTKSZ|SIGRTM|SHMLBA|PTHREAD_STACK_MIN/.test(probe)) return true;
  // Without _GNU_SOURCE it hides some members, whose names could clash with nothing.
  return defines.length === 0 && /offsetof|->/.test(probe);
}

export const headers = {
  name: "headers",
  inputs: fc.record({
    header: fc.constantFrom(...COMPARED),
    defines: fc.constantFrom(...FEATURE_SETS),
    dataModel: fc.constantFrom(...DATA_MODELS),
  }),
  test({ header, defines, dataModel }, { note }) {
    const source = [...(ALSO_INCLUDED[header] ?? []), header]
      .map((name) => `#include <${name}>\n`)
      .join("");
    const flags = defines.map((define) => `-D${define}`);
    const probes = probesOf(gcc(source, dataModel, [...flags, ...OURS, "-E", "-P", "-dD"]));
    const integers = [...new Set(probes.integers)].filter((probe) => !isExempt(defines, probe));
    const all = [...integers, ...probes.others];
    const expected = constantsOf(source, all, dataModel, flags);
    const actual = constantsOf(source, all, dataModel, [...flags, ...OURS]);
    const wrong = all.flatMap((probe, at) =>
      actual[at] === expected[at]
        ? []
        : [`${probe} is ${actual[at]}, but ${expected[at]} in glibc`],
    );
    if (wrong.length > 0) throw new Error(wrong.join("\n"));
    checkConstants(source, integers, expected, { dataModel, defines });
    note("headers");
  },
};
