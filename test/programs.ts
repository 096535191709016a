import { readFileSync } from "node:fs";

export function example(name) {
  return readFileSync(`examples/${name}.c`, "utf8");
}

/** The number of the first line of `source` that has `text`. */
export function lineOf(source, text) {
  return source.split("\n").findIndex((line) => line.includes(text)) + 1;
}

export const SAFE = "#include <assert.h>\nint x = 1;\nint main(void) { assert(x == 1); }\n";
export const UNSAFE = SAFE.replace("x = 1", "x = 2");

/** Whether it is safe is the Collatz problem, so no engine comes to an end. */
export const ENDLESS = `#include <assert.h>
extern int __VERIFIER_nondet_int(void);
int main(void) {
  int start = __VERIFIER_nondet_int();
  if (start < 5) return 0;
  for (int n = start; n != 1;) {
    n = n % 2 ? 3 * n + 1 : n / 2;
    assert(n != start);
  }
}
`;

/** Any number of threads, of which the one that comes as number LIMIT fails. */
export const CROWD = `#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
atomic_int arrived;
void *visitor(void *unused) {
  assert(atomic_fetch_add(&arrived, 1) + 1 != LIMIT);
  return 0;
}
int main(void) {
  pthread_t id;
  for (;;) pthread_create(&id, 0, visitor, 0);
}
`;
