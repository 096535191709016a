import { describe, expect, test } from "vitest";
import { complete, timeLimit } from "../../../src/lp/budget.js";
import { searchDirectly } from "../../../src/mc/direct/index.js";
import { settingsOf } from "../../../src/mc/verify/settings.js";
import { moduleOf } from "../../../src/mc/verify/sources.js";

const HEADERS = "assert errno pthread semaphore stdatomic stdio stdlib string time unistd";
const INCLUDES = HEADERS.split(" ").map((name) => `#include <${name}.h>\n`);

function answerFor(text, property, mayFail: string[] = []) {
  const source = { file: "input.c", text: INCLUDES.join("") + text };
  const module = moduleOf(source, settingsOf({ property, mayFail }).claim);
  const session = { budget: timeLimit(20), statistics: {} };
  return complete(searchDirectly(module, property, session));
}

const verdictOf = (text, property = "safety") => answerFor(text, property).verdict;

const main = (body) => `int main(int argc, char **argv) { ${body} }`;

/** Two threads, with what main does before it starts them and after it has joined them. */
const pair = (one, other, { before = "", after = "", globals = "" } = {}) => `
  pthread_mutex_t m; pthread_cond_t c; pthread_rwlock_t l; pthread_barrier_t b; sem_t s;
  pthread_t first, second; int x; char text[4] = "ab"; struct timespec when; ${globals}
  void *f(void *p) { ${one} return 0; }
  void *g(void *p) { ${other} return 0; }
  int main(void) {
    ${before} pthread_create(&first, 0, f, 0); pthread_create(&second, 0, g, 0);
    pthread_join(first, 0); pthread_join(second, 0); ${after}
  }`;

const locked = (body) => `pthread_mutex_lock(&m); ${body} pthread_mutex_unlock(&m);`;
const WAIT = "pthread_cond_wait(&c, &m);";

describe("what is not known", () => {
  test.each([
    ["if (argc > 1) assert(atoi(argv[1]) != 7);", "violated"],
    ["if (argc > 1) assert(atoi(argv[1]) == atoi(argv[1]));", "holds"],
    ["if (argc > 2) assert(atoi(argv[1]) == atoi(argv[2]));", "violated"],
    ['int n; if (argc > 1 && sscanf(argv[1], "%d", &n) == 1) assert(n != 7);', "violated"],
    ["if (argc > 1) assert(strlen(argv[1]) < 1000000);", "holds"],
    ["int o; while ((o = getopt(argc, argv, \"an:\")) != -1) assert(o != 'n' || optarg);", "holds"],
    ['int n; if (scanf("%d", &n) == 1) assert(n != 7);', "violated"],
    ['assert(getenv("HOME"));', "violated"],
    ["assert(time(0));", "holds"],
    ["srand(time(0)); assert(rand() != 7);", "violated"],
    ['assert(strcmp("a", "c") == -1);', "violated"],
    ["struct timespec t; clock_gettime(1, &t); assert(t.tv_nsec < 1000000000);", "holds"],
  ])("%s", (body, verdict) => expect(verdictOf(main(body))).toBe(verdict));

  test.each([
    "srand(1); int a = rand(); srand(1); assert(a == rand());",
    'if (getenv("HOME")) assert(getenv("HOME"));',
    "if (getchar() == EOF) assert(getchar() == EOF);",
    "if (argc > 1 && atol(argv[1]) == 7) assert(atoi(argv[1]) == 7);",
    "struct timespec a, b; clock_gettime(1, &a); clock_gettime(1, &b); assert(a.tv_sec <= b.tv_sec);",
  ])("gives no false alarm in %s", (body) => expect(verdictOf(main(body))).toBe("unknown"));
});

describe("races", () => {
  const reading = "pthread_rwlock_rdlock(&l); x++; pthread_rwlock_unlock(&l);";
  test.each([
    [locked("x++;"), locked("x++;"), "holds"],
    [reading, reading, "violated"],
    [reading, reading.replace("rdlock", "wrlock"), "holds"],
    ["x = 1; sem_post(&s);", "sem_wait(&s); x++;", "holds"],
    ["pthread_cond_signal(&c);", "pthread_cond_init(&c, 0);", "violated"],
    ["pthread_cond_signal(&c);", "pthread_cond_broadcast(&c);", "holds"],
    [locked(""), "pthread_mutex_init(&m, 0);", "violated"],
    [
      "pthread_mutex_lock(&m); sem_post(&s); x++;",
      "sem_wait(&s); pthread_mutex_destroy(&m); x++;",
      "violated",
    ],
    [locked(""), "pthread_mutex_destroy(&m);", "violated"],
    ["sem_post(&s);", "sem_wait(&s); sem_destroy(&s);", "holds"],
    ["sem_post(&s);", "sem_init(&s, 0, 0);", "violated"],
    ['x = 1; puts("");', 'puts(""); x = 2;', "violated"],
    ['printf("%*d %s", 1, 2, text);', "text[1] = 0;", "violated"],
    ['printf("%s%d", text, getpid()); sem_post(&s); x++;', "sem_wait(&s); x++;", "violated"],
    ['printf("%.1s %p", text, text);', "text[1] = 0;", "holds"],
    ['char a[] = "a"; strtok(a, " ");', 'char a[] = "a"; strtok(a, " ");', "violated"],
    ["localtime(&when.tv_sec);", "localtime(&when.tv_sec);", "violated"],
    ["lrand48();", "drand48();", "violated"],
    ['getenv("A");', 'setenv("A", "1", 1);', "violated"],
    ['setenv("B", "1", 1);', 'setenv("A", "1", 1);', "holds"],
    ["errno = rand(); srand(1);", "errno = rand();", "holds"],
  ])("%s against %s", (one, other, verdict) => {
    expect(verdictOf(pair(one, other), "no-data-race")).toBe(verdict);
  });
});

describe("deadlocks", () => {
  const futex = (operation, value) => `syscall(SYS_futex, &word, ${operation}, ${value}, NULL);`;
  const globals = "\n#include <sys/syscall.h>\natomic_int word;";
  test.each([
    [locked(`while (!x) ${WAIT}`), locked("x = 1; pthread_cond_signal(&c);"), "holds"],
    [locked(WAIT), locked("pthread_cond_signal(&c);"), "violated"],
    [
      locked(`x = 1; ${WAIT}`),
      locked("if (x) pthread_cond_destroy(&c); else exit(0);"),
      "violated",
    ],
    [locked("pthread_cond_timedwait(&c, &m, &when);"), "", "holds"],
    [`while (!word) ${futex(0, 0)}`, `word = 1; ${futex(1, 1)}`, "holds"],
    [`while (!word) ${futex(0, 0)}`, `${futex(1, 1)} word = 1;`, "violated"],
    ["pthread_barrier_wait(&b);", "pthread_barrier_wait(&b);", "holds"],
    ["pthread_barrier_wait(&b);", "", "violated"],
    ["sem_wait(&s);", "pthread_cancel(first);", "holds"],
    ["pthread_mutex_lock(&m); pthread_mutex_lock(&m);", "pthread_cancel(first);", "violated"],
    [locked(`for (;;) ${WAIT}`), `pthread_cancel(first); ${locked("")}`, "violated"],
    [
      `pthread_mutex_lock(&m); pthread_cleanup_push((void (*)(void *))pthread_mutex_unlock, &m);
       for (;;) ${WAIT} pthread_cleanup_pop(1);`,
      `pthread_cancel(first); ${locked("")}`,
      "holds",
    ],
  ])("%s against %s", (one, other, verdict) => {
    const text = pair(one, other, { globals, before: "pthread_barrier_init(&b, 0, 2);" });
    expect(verdictOf(text, "no-deadlock")).toBe(verdict);
  });
});

test.each([
  ["pthread_mutex_destroy(&m); pthread_mutex_lock(&m);", "uses a mutex that is destroyed"],
  ["pthread_mutex_lock(&m); assert(pthread_mutex_destroy(&m) == EBUSY);", "destroys a mutex"],
  ["pthread_cond_destroy(&c); pthread_cond_signal(&c);", "uses a condition variable"],
  ["pthread_detach(first);", "joins or detaches a thread twice"],
  ["sem_init(&s, 0, 0); sem_destroy(&s); sem_post(&s);", "uses a destroyed"],
  [
    "pthread_key_t k; pthread_key_create(&k, 0); pthread_key_delete(k); pthread_getspecific(k);",
    "uses a key",
  ],
])("%s is listed as an assumption, and hides no failure", (after, message) => {
  expect(answerFor(pair("", "", { after }), "safety")).toMatchObject({
    verdict: "holds",
    assumptions: [expect.stringContaining(`no run ${message}`)],
  });
  expect(verdictOf(pair("", "", { after: `${after} assert(x);` }))).toBe("violated");
});

describe("a cycle of locks is a deadlock while main goes on", () => {
  const cycle = (lock) => `pthread_mutex_t m; pthread_rwlock_t l; pthread_spinlock_t s;
    pthread_once_t once; void through(void) { ${locked("")} }
    void *f(void *p) { ${lock[0]} return 0; }
    void *g(void *p) { ${locked(lock[1])} return 0; }
    int main(void) {
      pthread_t t; pthread_spin_init(&s, 0); pthread_rwlock_rdlock(&l);
      ${lock[2] ?? ""} pthread_create(&t, 0, f, 0); pthread_create(&t, 0, g, 0); for (;;) sleep(1);
    }`;
  const held = (kind, how) => `pthread_${kind}_${how}(&${kind === "spin" ? "s" : "l"});`;
  const around = (kind, how, body = "") => `${held(kind, how)} ${body} ${held(kind, "unlock")}`;

  test.each([
    [around("spin", "lock", "through();"), around("spin", "lock")],
    [
      around("rwlock", "wrlock", "through();"),
      around("rwlock", "rdlock"),
      held("rwlock", "unlock"),
    ],
    [around("rwlock", "rdlock", "through();"), around("rwlock", "wrlock")],
    ["pthread_once(&once, through);", "pthread_once(&once, sched_yield);"],
  ])("%s against %s", (...lock) => expect(verdictOf(cycle(lock), "no-deadlock")).toBe("violated"));

  test("but not through a reader that has left", () => {
    const lock = [`${around("rwlock", "rdlock")} through();`, around("rwlock", "wrlock")];
    expect(verdictOf(cycle(lock), "no-deadlock")).toBe("holds");
  });
});

test.each([
  [locked(WAIT), "holds"],
  ["pthread_mutex_unlock(&m);", "violated"],
  [WAIT, "violated"],
  ["sem_post(&s);", "violated"],
  ["static pthread_spinlock_t spin; pthread_spin_lock(&spin);", "violated"],
  ["pthread_mutex_t local; pthread_mutex_trylock(&local);", "violated"],
  ["pthread_cond_t local; pthread_cond_signal(&local);", "violated"],
  ["pthread_rwlock_t local; pthread_rwlock_tryrdlock(&local);", "violated"],
  ["pthread_condattr_t local; pthread_cond_init(&c, &local);", "violated"],
  ["pthread_detach(9);", "violated"],
])("under no-undefined, %s", (body, verdict) => {
  expect(verdictOf(pair(body, ""), "no-undefined")).toBe(verdict);
});

test.each(['char a[1] = "a"; printf("%s", a);', 'memcmp("a", "b", 3);', 'write(1, "a", 3);'])(
  "%s reads out of bounds",
  (body) => expect(verdictOf(main(body), "memory-safety")).toBe("violated"),
);

test.each([
  ["malloc", "!malloc(1)", "errno == ENOMEM"],
  ["realloc", "(p = calloc(1, 1), !realloc(p, 2))", "!*p"],
  ["strdup", '!strdup("a")', "errno == ENOMEM"],
  ["posix_memalign", "(x = posix_memalign((void **)&p, 64, 1))", "x == ENOMEM && !p"],
  ["pthread_create", "(x = pthread_create(&first, 0, f, 0))", "x == EAGAIN"],
  ["pthread_mutex_init", "(x = pthread_mutex_init(&m, 0))", "x == EAGAIN || x == ENOMEM"],
  ["sem_wait", "(sem_init(&s, 0, 1), sem_wait(&s))", "errno == EINTR && !sem_trywait(&s)"],
])("%s fails only if it may", (name, fails, afterwards) => {
  const text = (claim) => pair("", "", { after: `char *p = 0; if (${fails}) assert(${claim});` });
  expect(verdictOf(text("0"))).toBe("holds");
  expect(answerFor(text("0"), "safety", [name]).verdict).toBe("violated");
  const answer = answerFor(text(afterwards), "safety", [name]);
  expect(answer.verdict).toBe("holds");
  expect(answer).not.toMatchObject({
    assumptions: expect.arrayContaining(["allocation does not fail"]),
  });
});

test("a condition wait can end without a signal", () => {
  const text = pair(
    locked(`if (!x) ${WAIT} assert(x);`),
    locked("x = 1; pthread_cond_signal(&c);"),
  );
  expect(verdictOf(text)).toBe("violated");
});

describe("<threads.h>", () => {
  const both = (body, claim, type = "mtx_plain") => `#include <threads.h>
    mtx_t m; cnd_t c; once_flag once; int x; struct timespec t; void bump(void) { x++; }
    int f(void *p) { ${body} return -7; }
    int main(void) {
      thrd_t a, b; int r; mtx_init(&m, ${type}); cnd_init(&c);
      thrd_create(&a, f, 0); thrd_create(&b, f, 0); thrd_join(a, &r); thrd_join(b, 0);
      assert(${claim});
    }`;

  test.each([
    ["x++;", "x == 2", "violated"],
    ["mtx_lock(&m); x++; mtx_unlock(&m);", "x == 2 && r == -7", "holds"],
    ["call_once(&once, bump); thrd_exit(3);", "x == 1 && r == 3", "holds"],
    ["x += mtx_trylock(&m) == thrd_busy;", "x <= 1", "holds"],
    ["thrd_exit(mtx_timedlock(&m, &t));", "r == thrd_success || r == thrd_timedout", "holds"],
    ["mtx_lock(&m); x = cnd_timedwait(&c, &m, &t); mtx_unlock(&m);", "!x", "violated"],
  ])("%s", (body, claim, verdict) => {
    expect(verdictOf(both(body, claim))).toBe(verdict);
  });

  test.each([
    ["mtx_timed", "violated"],
    ["mtx_timed | mtx_recursive", "holds"],
  ])("locking a %s mutex twice", (type, verdict) => {
    const text = both("mtx_lock(&m); mtx_lock(&m); mtx_unlock(&m); mtx_unlock(&m);", "1", type);
    expect(verdictOf(text, "no-deadlock")).toBe(verdict);
  });
});
