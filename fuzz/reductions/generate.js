// Small programs in which threads are alike, share a heap and their stacks, and fail in many places.
// Each check is on a line of its own, so the set of lines that can fail says much about the runs.

import fc from "fast-check";

const PRELUDE = `#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
atomic_long a[3], own[3]; long plain[2]; long *_Atomic top, *_Atomic lent;
pthread_mutex_t m[2]; pthread_cond_t c;
`;

const below = (count) => fc.nat(count - 1);
const filled = (template, ...parts) => fc.tuple(...parts).map((values) => template(...values));
const value = fc.constantFrom("0", "1", "2", "r", "me + 1");
const atomic = filled((index) => `a[${index}]`, below(3));
const check = filled((number) => `\nassert(r != ${number});`, below(4));

const simple = fc.oneof(
  { weight: 4, arbitrary: filled((to, what) => `${to} = ${what};`, atomic, value) },
  { weight: 4, arbitrary: filled((from, then) => `r = ${from}; ${then}`, atomic, check) },
  {
    weight: 2,
    arbitrary: filled((at, what) => `r = atomic_exchange(&${at}, ${what});`, atomic, value),
  },
  filled((at) => `{ long e = 0; r = atomic_compare_exchange_strong(&${at}, &e, me + 1); }`, atomic),
  filled((at) => `r = ${at} == me + 1;`, atomic),
  filled((at, test) => `while (${test}${at});`, atomic, fc.constantFrom("", "!")),
  filled((index, what) => `plain[${index}] = ${what};`, below(2), value),
  filled((index) => `r = plain[${index}];`, below(2)),
  fc.constantFrom("own[me] = r;", "r = own[(me + 1) % 3];", "r = __VERIFIER_nondet_int() > 5;"),
  fc.constantFrom(
    "{ long *p = malloc(8); *p = me; p = atomic_exchange(&top, p); if (p) r = *p; free(p); }",
    "\n{ long *p = top; if (p) r = *p; }",
    "{ long v = me; lent = &v; r = a[0]; lent = 0; }",
    "\n{ long *p = lent; if (p) r = *p; }",
  ),
  fc.constantFrom("pthread_cond_signal(&c);", "if (r == 2) exit(0);"),
  check,
);

const locked = (body) =>
  filled(
    (lock, inside, waits) =>
      `pthread_mutex_lock(&m[${lock}]); ${waits === 0 ? `if (!r) pthread_cond_wait(&c, &m[${lock}]);` : ""}
${inside} pthread_mutex_unlock(&m[${lock}]);`,
    below(2),
    body,
    below(6),
  );
const several = (statement, minLength, maxLength) =>
  fc.array(statement, { minLength, maxLength }).map((statements) => statements.join(" "));
const statement = fc.oneof(
  { weight: 6, arbitrary: simple },
  filled((number, body) => `if (r == ${number}) { ${body} }`, below(3), several(simple, 1, 2)),
  locked(fc.oneof(simple, locked(simple))),
);

const routine = filled(
  (body, loops) => (loops === 0 && !/malloc|lent = /.test(body) ? `for (;;) { ${body} }` : body),
  several(statement, 1, 4),
  below(5),
);

export const programs = fc
  .record({
    routines: fc.tuple(routine, routine),
    threads: fc.array(fc.constantFrom(0, 0, 0, 1), { minLength: 2, maxLength: 3 }),
    areNumbered: fc.boolean(),
    joins: fc.shuffledSubarray([0, 1, 2]),
    meanwhile: several(statement, 0, 1),
    afterwards: several(statement, 0, 2),
  })
  .map(({ routines, threads, areNumbered, joins, meanwhile, afterwards }) => {
    const functions = routines.map(
      (body, index) => `void *f${index}(void *u) { long me = (long)u, r = 0; ${body} return 0; }`,
    );
    const creations = threads.map(
      (index, at) => `pthread_create(&t[${at}], 0, f${index}, (void *)${areNumbered ? at : 0}L);`,
    );
    const joined = joins
      .filter((at) => at < threads.length)
      .map((at) => `pthread_join(t[${at}], 0);`);
    return `${PRELUDE}${functions.join("\n")}
int main(void) { pthread_t t[3]; long me = 0, r = 0;
${creations.join(" ")} ${meanwhile} ${joined.join(" ")} ${afterwards}
r = (a[0] + 2 * a[1] + 3 * a[2] + plain[0]) % 4;
${[0, 1, 2, 3].map((number) => `assert(r != ${number});`).join("\n")} }`;
  });
