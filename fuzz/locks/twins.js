// Programs that protect their memory by locks, ownership, joins and signals. Wherever there is a right
// way, it is now and then replaced by a near miss. There are at most three workers, so that a search
// can judge the program, but a proof is mostly not told how many.

const PRELUDE = `#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);
#define any (__VERIFIER_nondet_int() != 0)
#define L pthread_mutex_lock
#define U pthread_mutex_unlock
struct job { pthread_t thread; int id, result; pthread_mutex_t m; int *more; } jobs[5], *box;
pthread_mutex_t m, k, each[5]; pthread_rwlock_t rw; sem_t s; atomic_int word, ready; pthread_cond_t c;
atomic_int next, turn, drawn; pthread_once_t control; struct job *all[5]; int live, late, made, got[16];
pthread_t t[5], helper; int n, g, h, message, flag, own[16], cells[5], *pointer;
`;

export function drawTwin(dice, property) {
  const risk = dice.pick([0, 4, 8, 15]);
  /** The first choice is the right one. */
  const way = (right, ...wrong) => (dice.chance(risk) ? dice.pick(wrong) : right);
  const use = (place) =>
    property === "safety" && /^(own|got|job-)/.test(place)
      ? dice.pick([
          `${place} = 0; ${place} = 1; assert(${place});`,
          `assert(!${place}); ${place} = 1;`,
        ])
      : dice.pick([`${place}++;`, `${place} = 1;`, `if (${place}) sink++;`]);
  const guards = [
    (body) =>
      `{ int mine = ${way("next++", "next", "next--")}; while (turn ${way("!=", "<", ">")} mine); ${body} turn = mine + 1; ${way("", "turn++;", body, "next = 0;")} }`,
    (body) => `L(&m); ${body} U(&m);`,
    (body) => `sem_wait(&s); ${body} sem_post(&s); ${way("", "sem_post(&s);")}`,
    (body) => `pthread_rwlock_${way("wr", "rd")}lock(&rw); ${body} pthread_rwlock_unlock(&rw);`,
    (body) =>
      `while (${way("atomic_exchange(&word, 1)", "word", "atomic_exchange(&word, 0)")}); ` +
      `${way("", "word = 1;", "word = 0;")} ${body} word = ${way(0, 1)};`,
    (body) => `if (pthread_mutex_trylock(&m) ${way("==", "!=")} 0) { ${body} U(&m); }`,
    (body) =>
      `{ int b = any; if (b) L(&m); if (${way("b", "1", "!b")}) { ${body} } if (b) U(&m); }`,
  ];
  const [first, second] = [dice.pick(guards), (body) => `L(&k); ${body} U(&k);`];
  const bare = (body) => body;
  const slice = dice.pick([1, 2]);
  const signal = dice.pick([
    ["ready = 1;", (body) => `if (${way("ready", "!ready", "ready + 1")}) { ${body} }`],
    [
      "L(&k); flag = 1; U(&k);",
      (body) => `{ L(&k); int f = flag; U(&k); if (${way("f", "1")}) { ${body} } }`,
    ],
  ]);
  const shared = () =>
    dice.weighted([
      [4, () => way(first, second, bare, dice.pick(guards))(use("g"))],
      [2, () => way(second, first, bare)(use("h"))],
      [
        2,
        () =>
          way(
            (body) => first(second(body)),
            (body) => second(first(body)),
          )(use("g") + use("h")),
      ],
      [
        2,
        () =>
          `{ int x = any; L(&each[x]); ${use(`cells[${way("x", "1 - x", "x + 1", "0")}]`)} U(&each[x]); }`,
      ],
      [
        1,
        () =>
          `pthread_rwlock_rdlock(&rw); ${way("if (cells[4]) sink++;", "cells[4]++;")} pthread_rwlock_unlock(&rw);`,
      ],
      [
        1,
        () =>
          `pthread_once(&control, make); ${way("if (made) sink++;", "made++;", "control = 0;")}`,
      ],
      [
        1,
        () =>
          `{ ${way("int x = drawn++;", "int x = drawn; drawn = x + 1;", "int x = drawn++; drawn--;")} if (x >= 0 && x < 16) got[x]++; }`,
      ],
      [
        1,
        () =>
          `{ int x = atomic_fetch_add(&drawn, ${slice}); if (x < 14) { ${use(`got[${way(`x + ${slice - 1}`, "x / 2", `x + ${slice}`)}]`)} ${use("got[x]")} } }`,
      ],
      [1, () => `L(&each[1]); ${use(`cells[${way(1, 0)}]`)} U(&each[1]);`],
      [
        1,
        () =>
          `{ int a = any, b = 1 + any; if (a != b) { int low = a ${way("<", ">", "!=")} b ? a : b, high = a + b - low; if (low < high || ${way(0, 1)}) { L(&each[low]); L(&each[high]); cells[${way("high", "b")}]++; U(&each[high]); U(&each[low]); } } }`,
      ],
      [1, () => `L(&box->m); ${use(`${way("box", "jobs")}->result`)} U(&box->m);`],
      [
        1,
        () =>
          `{ int *p = malloc(4); *p = 0; L(&k); int *q = pointer; pointer = p; if (q) ++*q; U(&k); ${way("", "++*p;", "free(q);")} }`,
      ],
      [
        1,
        () =>
          way(
            "",
            "U(&m);",
            "L(&k);",
            "pthread_mutex_init(&m, 0);",
            "memset(&k, 0, sizeof k);",
            "while (!ready);",
          ),
      ],
      [1, () => `for (int r = 0; r < ${dice.pick([2, 3])}; r++) { ${shared()} }`],
    ]);
  const passing = dice.pick(["index", "slot", "heap"]);
  const mine = () =>
    dice.weighted([
      [
        2,
        () =>
          use(`own[${way(`${slice} * id`, `${slice} * id + ${slice}`, "id / 2", "0", "2 - id")}]`),
      ],
      [1, () => `for (int x = 0; x ${way("<", "<=")} ${slice}; x++) own[${slice} * id + x]++;`],
      [2, () => (passing === "index" ? "" : use(way("job->result", "jobs->result")))],
      [1, () => (passing === "heap" ? use("*job->more") : "")],
      [1, () => signal[1](way("if (message) sink++;", "message++;"))],
      [
        property === "no-deadlock" ? 2 : 0,
        () =>
          `L(&each[id]); L(&each[${way("id + 1", "(id + 1) % n", "id")}]); U(&each[id + 1]); U(&each[id]);`,
      ],
    ]);
  const some = (make, least = 0) => dice.several(least, 2, make).join("\n  ");
  const inJob = {
    index: undefined,
    slot: (i) => `jobs[${i}].thread`,
    heap: (i) => `all[${i}]->thread`,
  };
  const handle = (dice.chance(50) && inJob[passing]) || ((i) => `t[${i}]`);
  const counting = dice.pick(["", "", "", "", "by the parent", "by each", "when done"]);
  const isCounted = counting !== "";
  const counted = (body) => (isCounted ? way((text) => `L(&m); ${text} U(&m);`, bare)(body) : "");
  const made = {
    index: "",
    slot: `job = &jobs[${way("i", "i / 2", "0")}];`,
    heap: way(
      "job = calloc(1, sizeof *job); job->more = calloc(1, 4);",
      "job = box; job->more = &g;",
      "job = calloc(1, sizeof *job); job->more = &h;",
    ),
  };
  const argument =
    passing === "index" ? `(void *)(long)(${way("i", "i / 2", "i + 1", "0")})` : "job";
  const create = `for (int i = 0; i < ${way("n", "n + (n < 3)")}; i++) {
    ${made[passing]} ${passing === "index" ? "" : `job->id = ${way("i", "i / 2")};`}
    ${dice.chance(30) ? `own[${slice} * ${way("i", "(i - (i > 0))", "0")}] = 1;` : ""}
    ${passing === "heap" ? `all[${way("i", "i / 2")}] = job; if (!all[i]) all[i] = job;` : ""} ${counting === "by the parent" ? counted(way("live++;", "if (any) live++;", "live = 1;")) : ""}
    ${way("", "if (any) i -= i == 1 && !once++;")}
    pthread_create(&${handle(way("i", "0", "i / 2"))}, 0, worker, ${argument});
    ${way("", `own[${slice} * i]++;`, "if (job) job->result++;", `${handle("0")} = ${handle("i")};`)}
  }`;
  const join = `for (int j = ${way(0, 1)}; j < ${way("n", "n - 1", "1")}; j += ${way(1, 2)}) {
    ${way("", "if (any) continue;", "if (any) break;", `own[${slice} * j]++;`)}
    pthread_join(${handle(way("j", "0", "n - 1 - j"))}, 0);
    ${dice.chance(30) ? `own[${slice} * ${way("j", "(j + 1)")}]++;` : ""}
  }`;
  const until = (test) => `L(&m); while (${test}) pthread_cond_wait(&c, &m); U(&m);`;
  const [none, everyone] = [
    until(`live > ${way(0, 1)}`),
    until(way("live < n", "live < n - 1", "live < 1", "live > n")),
  ];
  const awaited = {
    "by the parent": none,
    "by each": `${way(everyone, "")} ${none}`,
    "when done": everyone,
  };
  const step = counting === "when done" ? "++" : "--";
  const send = `${way("message = 1;", "")} ${signal[0]} ${way("", "message = 2;")}`;
  const phase = `${way("", "drawn = 0;")} ${create}
  ${dice.chance(40) ? shared() : ""} ${dice.chance(50) ? send : ""}
  ${way("", "L(&m);")} ${isCounted ? `${awaited[counting]} late++;` : join}
  ${some(() => use(dice.pick(["g", "h", "own[0]", "own[2]", "jobs[1].result", "cells[0]"])))}`;
  const hasHelper = dice.chance(15);
  return `${PRELUDE}
void make(void) { made = 1; }
void *help(void *unused) { int sink = 0; ${shared()} return 0; }
void *worker(void *argument) {
  struct job *job = argument;
  int sink = 0, id = ${passing === "index" ? "(long)argument" : "job->id"};
  ${some(() => (dice.chance(50) ? shared() : mine()), 1)}
  ${way("", "pthread_t child; pthread_create(&child, 0, help, 0);")}
  ${passing === "heap" && dice.chance(30) ? "free(job);" : ""}
  ${counting === "by each" ? counted(way("live++;", "live++; live++;")) : ""} ${isCounted ? "if (late) sink++;" : ""} ${counted(`${way(`live${step};`, `live${step}; live${step};`, `live${step}; live++; live--;`)} pthread_cond_signal(&c);`)}
  ${isCounted ? way("", "if (late) sink++;", `${counted("live++;")}if (late) sink++;`) : ""}
  return 0;
}
int main(void) {
  struct job *job = 0;
  int sink = 0, once = 0;
  n = ${dice.pick(["2", "3", "1 + any + any", "any ? 2 : any"])};
  sem_init(&s, 0, ${way(1, 2, 0)});
  box = calloc(1, sizeof *box); live = ${way(0, 1)};
  ${hasHelper ? "pthread_create(&helper, 0, help, 0);" : ""}
  ${dice.chance(20) ? `for (int again = 0; again < 1 + any; again++) { if (n > 2) n = 2; ${phase} }` : phase}
  ${hasHelper ? way("pthread_join(helper, 0); g++;", "g++;") : ""}
}
`;
}
