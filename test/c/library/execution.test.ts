import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile } from "../../../src/c/index.js";
import { DEFINED_IN, LIBRARY } from "../../../src/c/system/embedded.js";
import { execute } from "../../../src/ir/execute.js";

const PROGRAMS = new URL("programs/", import.meta.url);

function moduleOf(text, dataModel: "LP64" | "ILP32" = "LP64", libraryDefines: string[] = []) {
  const unit = { file: "input.c", text, defines: [], includeFolders: [] };
  return compile([unit], { dataModel, integers: "c", harmless: [], libraryDefines });
}

/** The status, the failure or the reason that a run ends with. */
function endOf(text, dataModel?) {
  const ending = execute(moduleOf(text, dataModel), { steps: 1_000_000 });
  if (ending.kind === "halt") return `status ${ending.status}`;
  if (ending.kind === "fail") return `${ending.failure}: ${ending.message}`;
  return ending.kind === "unsupported" ? `unsupported: ${ending.reason}` : ending.kind;
}

// Each also passes natively: gcc -fno-builtin FILE -lm -pthread, with and without -m32.
describe.each([
  ["LP64", readdirSync(PROGRAMS)],
  ["ILP32", ["heap.c", "locks.c", "numbers.c", "settings.c"]],
])("in %s, the library agrees with glibc", (dataModel, programs) => {
  test.each(programs)("on %s", (name) => {
    expect(endOf(readFileSync(new URL(name, PROGRAMS), "utf8"), dataModel)).toBe("status 0");
  });
});

const main = (body) => `#include <pthread.h>
  #include <semaphore.h>
  #include <signal.h>
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>
  #include <unistd.h>
  pthread_mutex_t m; pthread_cond_t c; pthread_rwlock_t l; pthread_barrier_t b; sem_t s;
  pthread_t t; pthread_key_t k; char text[8] = "abc";
  void *f(void *p) { return p; } void g(void) {}
  int main(void) { ${body} }`;

test.each([
  ["memset(&m, 9, sizeof m); pthread_mutex_lock(&m);", "uses a mutex that is destroyed or not"],
  ["pthread_rwlock_unlock(&l);", "unlocks a read-write lock"],
  ["pthread_barrier_wait(&b);", "uses a barrier"],
  ["strcpy(text + 1, text);", "gives memcpy regions that overlap"],
  ["return __builtin_clz(text[3]);", "counts the leading or trailing zeros of 0"],
])("%s is undefined", (body, message) => {
  expect(endOf(main(body))).toContain(`undefined: ${message}`);
});

test.each([
  'printf("%n", &k);',
  'sprintf(text, "%1$d", 1);',
  'write(3, "a", 1);',
  "raise(SIGINT);",
  "atexit(g); pthread_exit(0);",
])("%s is refused", (body) => expect(endOf(main(body))).toMatch(/^unsupported/));

test("a program pays for no feature that it does not use", () => {
  const { functions } = moduleOf(
    main("pthread_create(&t, 0, f, 0); sem_wait(&s); pthread_join(t, 0); pthread_exit(0);"),
  );
  const rare = /cancel(?!lation_point)|cleanup|key|claim|handlers/;
  expect([...functions.keys()].filter((name) => rare.test(name))).toEqual([]);
});

test("every function links and compiles", () => {
  const defines = ["RACES", "READS", "MISUSE", "SIGNALS"].map((name) => `__HEDDLE_${name}__`);
  const names = Object.keys(DEFINED_IN).filter(
    (name) => !/^__builtin|div$/.test(name) && LIBRARY[DEFINED_IN[name]]().includes(`${name}(`),
  );
  const text = `enum { thrd_success };
    ${names.map((name) => `void ${name}();`).join("\n")}
    void *all[] = {${names.join(", ")}}; int main(void) { return !all[0]; }`;
  const { functions, missing } = moduleOf(text, "LP64", defines);
  const faults = [...functions.values()]
    .flatMap(({ blocks }) => blocks.flat())
    .filter((instruction) => instruction.kind === "unsupported" && instruction.error);
  expect({ missing, faults }).toEqual({ missing: [], faults: [] });
});
