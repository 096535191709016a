import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disciplined, locks, proveSource } from "../../fuzz/locks/campaigns.js";
import { checkLocks } from "../../src/certificate/locks/check.js";
import { UNLIMITED } from "../../src/lp/budget.js";
import { entryOf } from "../../src/model/analyse/tables.js";
import { describeDiscipline } from "../../src/report/discipline.js";

const PRELUDE = `#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);
#define any __VERIFIER_nondet_int()
#define L pthread_mutex_lock
#define U pthread_mutex_unlock
pthread_mutex_t m, k, each[8]; pthread_rwlock_t rw; sem_t s; atomic_int word, turn; pthread_t t[1000];
struct job { pthread_t thread; int id, result; pthread_mutex_t m; } jobs[1000], *shared; int x, a[4000];
pthread_once_t once; void set(void) { x = 1; }

`;

interface Parts {
  readonly work: string;
  readonly before?: string;
  readonly create?: string;
  readonly during?: string;
  readonly join?: string;
  readonly after?: string;
}

/** Any number of workers. Where a part has `«right|wrong»`, the twin has the second. */
function pool(parts: Parts, isTwin = false): string {
  const { work, before = "", during = "", after = "" } = parts;
  const { create = "pthread_create(&t[i], 0, work, (void *)i);" } = parts;
  const { join = "for (long j = 0; j < n; j++) pthread_join(t[j], 0);" } = parts;
  return `${PRELUDE} void *work(void *p) { long id = (long)p; struct job *job = p; ${work} return 0; }
    int main(void) { int n = any; ${before} for (long i = 0; i < n; i++) { ${create} }
    ${during} ${join} ${after} }`.replace(/«(.*?)\|(.*?)»/g, isTwin ? "$2" : "$1");
}

const prove = (source: string, property: string) => proveSource(source, { property });

const wordsOf = (source: string, property: string): string[] =>
  describeDiscipline(prove(source, property).discipline).flatMap(({ lines }) => lines);

const RACES: [string, Parts][] = [
  ["a mutex", { work: "L(&m); x++; U(&m); «|x++;»" }],
  ["the right mutex", { work: "L(&m); x++; U(&m);", during: "L(&«m|k»); x++; U(&«m|k»);" }],
  ["an unlock by the holder", { work: "L(&m); x++; U(&m);", during: "«|U(&m);»" }],
  ["a mutex that is not cleared", { work: "L(&m); x++; U(&m);", during: "memset(&«k|m», 0, 4);" }],
  ["a semaphore", { before: "sem_init(&s, 0, «1|2»);", work: "sem_wait(&s); x++; sem_post(&s);" }],
  ["an exchange", { work: "while («atomic_exchange(&word, 1)|word»); word = 1; x++; word = 0;" }],
  [
    "a read-write lock",
    {
      work: "pthread_rwlock_rdlock(&rw); «id = x|x++»; pthread_rwlock_unlock(&rw);",
      during: "pthread_rwlock_wrlock(&rw); x++; pthread_rwlock_unlock(&rw);",
    },
  ],
  ["a lock that is tried", { work: "if (pthread_mutex_trylock(&m) «==|!=» 0) { x++; U(&m); }" }],
  ["a lock for each cell", { work: "int h = any & 3; L(&each[h]); a[«h|h / 2»]++; U(&each[h]);" }],
  [
    "a lock in each object",
    {
      create: `struct job *job = calloc(1, sizeof *job); L(&m); shared = job; U(&m);
        pthread_create(&t[i], 0, work, 0);`,
      work: `L(&m); job = shared; U(&m); L(&m); struct job *other = shared; U(&m);
        L(&job->m); «job|other»->result++; U(&job->m);`,
    },
  ],
  ["a slot for each thread", { work: "a[«id|id / 2»]++;" }],
  ["a slice for each thread", { work: "for (int j = 0; j «<|<=» 4; j++) a[4 * id + j]++;" }],
  [
    "a slot that is filled before the start",
    {
      create: "jobs[i].id = i; pthread_create(&t[i], 0, work, &jobs[i]); «|jobs[i].id = i;»",
      work: "a[job->id]++;",
    },
  ],
  [
    "a slot that is read after its join",
    {
      work: "a[id]++;",
      join: "for (long j = 0; j < n; j++) { pthread_join(t[j], 0); x += a[«j|j + 1»]; }",
    },
  ],
  [
    "an object that is handed over",
    {
      create: `struct job *job = malloc(sizeof *job); job->id = 1;
        pthread_create(&t[i], 0, work, job); «|job->id = 2;»`,
      work: "job->id++; free(job);",
    },
  ],
  [
    "a loop that joins them all",
    {
      work: "id = x;",
      join: "for (long j = 0; j < «n|n - 1»; j++) pthread_join(t[j], 0);",
      after: "x++;",
    },
  ],
  ["handles that are kept", { work: "id = x;", during: "«|t[1] = t[0];»", after: "x++;" }],
  [
    "a count of living threads",
    {
      create: "L(&m); x++; U(&m); pthread_create(&t[i], 0, work, 0);",
      work: "id = a[0]; L(&m); x--; U(&m); «|id = a[0];»",
      join: "for (int left = 1; left; U(&m)) { L(&m); left = x; } a[0] = 1;",
    },
  ],
  [
    "a count of references",
    {
      before: "shared = malloc(sizeof *shared); word = 1;",
      create: "word++; pthread_create(&t[i], 0, work, 0);",
      work: "id = shared->id; if (word-- «==|<=» 1 «|+ 1») free(shared);",
      during: "if (word-- == 1) free(shared);",
    },
  ],
  [
    "a tally of the threads that are done",
    { work: "id = x; word++; «|word++;»", join: "while (word < n); x++;" },
  ],
  [
    "a tally that starts at 0",
    { before: "word = «0|1»;", work: "id = x; word++;", join: "while (word < n); x++;" },
  ],
  [
    "threads that count themselves in and out",
    { work: "word++; id = x; word--;", join: "«while (word != n);|» while (word); x++;" },
  ],
  ["an index from a counter", { work: "int j = word++; «|word--;» if (j < 4000) a[j]++;" }],
  ["a ticket lock", { work: "int mine = word++; while (turn «!=|>» mine); x++; turn = mine + 1;" }],
  ["a routine that runs once", { work: "pthread_once(&once, set); id = x; «|once = 0;»" }],
  [
    "a handle in each thread's object",
    {
      before: "struct job **all = malloc(8 * n);",
      create: "all[i] = malloc(sizeof **all); pthread_create(&all[i]->thread, 0, work, all[i]);",
      work: "id = x;",
      join: "for (long j = 0; j < n; j++) pthread_join(all[«j|0»]->thread, 0);",
      after: "x++;",
    },
  ],
  [
    "a lock for each cell, of which one is known",
    {
      work: "int h = any & 3; L(&each[h]); a[h]++; U(&each[h]);",
      during: "L(&each[2]); a[«2|3»]++; U(&each[2]);",
    },
  ],
  ["a signal", { work: "if (word) id = x;", during: "«x = 1; word = 1|word = 1; x = 1»;" }],
];

const DEADLOCKS: [string, Parts][] = [
  [
    "one order",
    { work: "L(&m); L(&k); U(&k); U(&m);", during: "L(&«m|k»); L(&«k|m»); U(&k); U(&m);" },
  ],
  ["a thread that ends with no lock", { work: "L(&m); if (any) «x++|return 0»; U(&m);" }],
  [
    "the order of indices",
    {
      work: `int from = any & 7, to = any & 7; if (from == to) return 0;
 if (from > to «|+ 1») { int other = to; to = from; from = other; }
 L(&each[from]); L(&each[to]); U(&each[to]); U(&each[from]);`,
    },
  ],
  ["a join without a lock", { work: "L(&m); U(&m);", during: "L(&m); «U(&m);|»" }],
  [
    "a permit to begin with",
    { before: "sem_init(&s, 0, «1|0»);", work: "sem_wait(&s); sem_post(&s);" },
  ],
  ["a spin that ends", { work: "while (atomic_exchange(&word, 1)); «word = 0|x = 0»;" }],
  ["a loop that counts", { work: "for (int j = 0; j < 1000 && !x; «j++|»);" }],
];

const ASSERTIONS: [string, Parts][] = [
  [
    "a slot for each thread",
    { work: "a[«id|id / 2»] = 0; a[«id|id / 2»] = 1; assert(a[«id|id / 2»]);" },
  ],
  [
    "slots that are drawn four at a time",
    {
      work: `L(&m); int first = x; x = first + «4|3»; U(&m);
for (int j = first; j < first + 4; j++) { a[j] = 0; a[j] = 1; assert(a[j]); }`,
    },
  ],
];

describe.each([
  ["safety", ASSERTIONS],
  ["no-data-race", RACES],
  ["no-deadlock", DEADLOCKS],
])("%s for any number of threads", (property, rows) => {
  it.each(rows)("rests on %s, and the proof does not fit a broken twin", (_, parts) => {
    const { verdict, reason, proof } = prove(pool(parts), property);
    expect(verdict, reason).toBe("holds");

    const twin = prove(pool(parts, true), property);
    expect(twin.verdict).toBe("unknown");
    expect(() => checkLocks(twin.module, property, proof, UNLIMITED)).toThrow(/input\.c:\d+/);
  });
});

describe("a proof that has been tampered with", () => {
  const source = pool({
    work: "L(&m); L(&k); x++; U(&k); U(&m); if (word) id = a[0];",
    during: "a[0] = 1; word = 1;",
    after: "x++;",
  });
  const proofs = new Map<string, ReturnType<typeof prove>>();
  const provedFor = (property: string) => entryOf(proofs, property, () => prove(source, property));
  const word = (origin: string, kind: string) => ({ origin, bytes: [0, 0, 0, 4], kind });

  it.each([
    ["no-data-race", { locks: [] }, /nothing keeps this access apart/],
    ["no-data-race", { locks: [word("m", "permit")] }, /nothing keeps|does not hold it/],
    ["no-data-race", { locks: [word("m", "flag"), word("m", "permit")] }, /two locks overlap/],
    ["no-data-race", { locks: [{ ...word("m", "flag"), bytes: [0, 8, 0, 4] }] }, /malformed/],
    ["no-data-race", { signals: [] }, /nothing keeps this access apart/],
    ["no-data-race", { loops: [] }, /nothing keeps this access apart/],
    ["no-deadlock", { locks: [] }, /not used as a lock/],
    ["no-deadlock", { order: [] }, /against the order/],
    ["no-deadlock", { verdict: "violated" }, /malformed/],
  ])("for %s is rejected with %j", (property, change, reason) => {
    const { module, proof } = provedFor(property);
    expect(() => checkLocks(module, property, { ...proof, ...change }, UNLIMITED)).toThrow(reason);
  });

  it("is rejected with its order reversed, or for another property", () => {
    const { module, proof } = provedFor("no-deadlock");
    expect(checkLocks(module, "no-deadlock", proof, UNLIMITED).verdict).toBe("holds");
    const reversed = { ...proof, order: proof.order.toReversed() };
    expect(() => checkLocks(module, "no-deadlock", reversed, UNLIMITED)).toThrow(/the order/);
    for (const property of [
      "memory-safety",
      "no-deadlock,no-overflow",
      "no-deadlock,termination",
    ]) {
      expect(() => checkLocks(module, property, proof, UNLIMITED)).toThrow(/no proof by locks/);
    }
  });
});

it("puts a proof in words", () => {
  const source = pool({ work: "L(&k); L(&m); x++; U(&m); U(&k); a[id]++;" });
  expect(wordsOf(source, "no-data-race")).toEqual([
    "`x` is guarded by `k`.",
    expect.stringMatching(/^`a\[…\]` belongs to just one of the threads started at line/),
    "All other memory is only read, is atomic, or belongs to one thread.",
  ]);
  expect(wordsOf(source, "no-deadlock")).toContain("`k`, `m`");
});

it("has no proof for a pointer that may lead outside the program", () => {
  const { reason } = prove(pool({ work: "*(int *)(long)any = 1;" }), "no-data-race");
  expect(reason).toMatch(/outside the program/);
});

it.each([
  [locks("", { maxStates: 200 }), 16],
  [disciplined(""), 4],
])("proves no random program that an enumeration refutes (%#)", ({ inputs, test }, numRuns) => {
  const notes = new Set();
  const context = { note: (label: string) => void notes.add(label.split(",")[0]), timeout: 0.1 };
  fc.assert(
    fc.property(inputs, (input) => test(input, context)),
    { numRuns, unbiased: true, endOnFailure: true },
  );
  expect(notes).toContain("proved");
});
