// Runs a random sequence of library calls with glibc, and notes everything that they return. Heddle
// then gets the same program, assuming each of those values in turn, and must be able to reach its end.

import fc from "fast-check";
import { compile } from "../../../src/c/index.js";
import { Exploration } from "../../../src/certificate/execution/explore.js";
import { checksOf } from "../../../src/ir/checks.js";
import { Image } from "../../../src/ir/image.js";
import { UNLIMITED } from "../../../src/lp/budget.js";
import { refutationOf } from "../../../src/mc/direct/witness.js";
import { libraryDefinesOf } from "../../../src/mc/verify/sources.js";
import { DATA_MODELS, runNatively } from "../gcc.js";
import { SYSTEM } from "./system.js";
import { TEXT } from "./text.js";
import { THREADS } from "./threads.js";

const HEADERS = `assert ctype errno getopt inttypes limits malloc math pthread sched semaphore signal
stdio stdlib string sys/mman sys/prctl sys/resource sys/syscall sys/time linux/futex threads time
unistd`;

/** `see` observes a value. `CALL` also observes errno, and `AT` where a pointer is in an array. */
const PRELUDE = `#define _GNU_SOURCE
${HEADERS.replace(/(\S+)\s*/g, "#include <$1.h>\n")}
static void see(long long value);
static long long result;
#define SEE(call) (result = (long long) (call), see(result), result)
#define CALL(call) (errno = 77, result = (long long) (call), see(errno), see(result), result)
#define AT(pointer, array) ({ const char *at = (pointer); see(at ? at - (const char *) (array) : -1); })
#define BYTES(array, size) for (int at = 0; at < (size); at++) see(((char *) (array))[at])
#define TEXT(text) ({ const char *at = (text); if (at) do see(*at); while (*at++); else see(-1000); })
#define REAL(value) ({ union { double real; long long bits; } it = { value }; \\
  see(it.real != it.real ? -1 : it.bits); })
`;

const PRINTING =
  'static void see(long long value) { int saved = errno; printf("%lld ", value); errno = saved; }';

function assuming(values) {
  const list = values.map((value) => `${BigInt.asUintN(64, BigInt(value))}ULL,`).join("");
  return `void __VERIFIER_assume(int);
static const long long native[] = { ${list} 0 };
static int seen;
static void see(long long value) { __VERIFIER_assume(value == native[seen++]); }`;
}

/** In a step, `«a|b»` is one of its alternatives, and `$name` one from the topic's list. */
function steps({ steps: templates, lists = {} }) {
  const choices = fc.array(fc.nat(9999), { minLength: 12, maxLength: 12 });
  return fc.tuple(fc.constantFrom(...templates), choices).map(([template, numbers]) => {
    let next = 0;
    const pick = (options) => options[numbers[next++ % numbers.length] % options.length];
    let text = template;
    while (/[$«]/.test(text)) {
      text = text.replace(/\$(\w+)|«([^«»]*)»/, (_, name, inline) =>
        pick(name === undefined ? inline.split("|") : lists[name]),
      );
    }
    return text;
  });
}

/** How Heddle reaches the end, or undefined if it cannot. */
function outcomeOf(text, dataModel, property, timeout) {
  const unit = { file: "calls.c", text, defines: [], includeFolders: [] };
  const libraryDefines = libraryDefinesOf(property);
  const module = compile([unit], { dataModel, integers: "c", harmless: [], libraryDefines });
  if (module.missing.length > 0) throw new Error(`${module.missing[0].name} has no body`);
  let outcome;
  const report = (ending) => {
    if (ending.error) throw new Error(ending.reason);
    outcome ??= ending.kind === "unsupported" ? `refused (${ending.reason})` : "allowed";
  };
  const refuter = (facts) => refutationOf(UNLIMITED, facts);
  const image = new Image(module);
  const walk = new Exploration(
    image,
    checksOf("safety"),
    { switches: new Set() },
    refuter,
    report,
    UNLIMITED,
  );
  const deadline = Date.now() + timeout * 1000;
  while (!walk.isComplete && outcome === undefined) {
    if (Date.now() > deadline) return "timed out";
    walk.advance(1000);
  }
  return outcome;
}

function campaignOf([name, topic]) {
  return {
    name: `glibc/${name}`,
    inputs: fc.record({
      calls: fc.array(steps(topic), { minLength: 1, maxLength: topic.length ?? 40, size: "max" }),
      dataModel: fc.constantFrom(...DATA_MODELS),
      property: fc.constantFrom("safety", "no-deadlock", "no-data-race"),
    }),
    test({ calls, dataModel, property }, { note, timeout }) {
      const body = [topic.start ?? "", ...calls].map((call) => `{ ${call} }`).join("\n");
      const program = (see, end) =>
        `${PRELUDE}${see}\n${topic.declarations ?? ""}\nint main(void) {\n${body}\n${end}\n}`;
      const printed = runNatively(program(PRINTING, ""), dataModel, ["-fno-builtin", "-lm"]);
      if (printed === undefined) throw new Error("the calls do not end natively");
      const values = printed.split(" ").slice(0, -1);
      const text = program(assuming(values), "assert(0);");
      const outcome = outcomeOf(text, dataModel, property, timeout);
      if (outcome === undefined) throw new Error(`no run gives glibc's values: ${printed}`);
      note(outcome);
    },
  };
}

export const glibc = Object.entries({ ...THREADS, ...TEXT, ...SYSTEM }).map(campaignOf);
