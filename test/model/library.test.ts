import { describe, expect, test } from "vitest";
import { endsOf, lowered, messagesOf, SUMMARY } from "./explore.js";

const main = (body, before = "") => `#include <errno.h>
  #include <sys/time.h>
  #include <unistd.h>
  ${before} int main(void) { ${body} }`;

describe("realloc", () => {
  test.each([
    ["int *p = realloc(0, 8); p[1] = 5; p = realloc(p, 12); p[2] = 1; assert(p[1] == 5);", "halt"],
    ["int *p = calloc(2, 4); p = realloc(p, 12); assert(p[2] == 0);", "fail halt"],
    ["int *p = calloc(2, 4); p = realloc(p, 4); return p[1];", "undefined"],
    ["int *p = calloc(1, 4), *q = realloc(p, 8); return *p;", "undefined"],
    ["int *q = realloc(realloc(calloc(1, 4), 8), 12); assert(q[0] == 0);", "halt"],
    ["int *p = calloc(1, 4); assert(!realloc(p, -1) && !*p && !realloc(p, 0));", "halt"],
    ["int x; realloc(&x, 8);", "undefined"],
    ["free(alloca(4));", "undefined"],
  ])("%s", (body, ends) => expect(endsOf(main(body))).toBe(ends));

  test("keeps the contents where it repeats", () => {
    const text = main("int *p = calloc(1, 4); while (any) p = realloc(p, 8); assert(!*p);");
    expect(endsOf(text, { model: SUMMARY })).toContain("halt");
    expect(endsOf(text)).toBe("bound halt");
  });
});

test("memory is cleared whatever its type", () => {
  const fresh = "void *fresh(size_t n) { void *p = malloc(n); memset(p, 0, n); return p; }";
  const typed = "struct { int a; long b; } *p = fresh(sizeof *p); assert(!p->b);";
  expect(endsOf(main(typed, fresh))).toBe("halt");
});

describe("overlapping regions", () => {
  const moving = (call) =>
    main(`int a[4] = {1, 2, 3, 4}, to = any & 1, from = any & 1, n = any & 3, b[4];
      memcpy(b, a, sizeof a); ${call}(a + to, a + from, n * sizeof *a);
      for (int i = 0; i < 4; i++) assert(a[i] == (i >= to && i < to + n ? b[i - to + from] : b[i]));`);

  test("are moved as if through a buffer", () => expect(endsOf(moving("memmove"))).toBe("halt"));

  test("are undefined for memcpy", () => {
    expect(messagesOf(moving("memcpy"))).toEqual(["gives memcpy regions that overlap"]);
  });
});

describe("text", () => {
  test.each([
    'assert(sprintf(b, "%s-%d%%", "ab", -120) == 8 && !strcmp(b, "ab--120%"));',
    'assert(sprintf(b, "%u%c", -1, 120) == 11 && !strcmp(b, "4294967295x"));',
    'assert(snprintf(b, 3, "%ld", 1234L) == 4 && !strcmp(b, "12") && snprintf(0, 0, "%i", 0) == 1);',
    'int n = any & 3; sprintf(b, "%d", n + 8); assert(strlen(b) == 1 + (n > 1));',
    'assert(!sprintf(b, "") && !b[0]);',
    'strcpy(b, "a:"); strncat(b, "bcd", 2); assert(!memcmp(b, "a:bc", 5) && strnlen(b, 3) == 3);',
    "strcpy(b, \"a:\"); assert(strchr(b, ':') == b + 1 && strchr(b, 0) == b + 2 && !strchr(b, 'x'));",
    'int x = 0, y = 0; scanf("%d", &x, &y); assert(!y);',
  ])("%s", (body) =>
    expect(endsOf(main(`char b[12] = "..........."; ${body}`), { samples: [2] })).toBe("halt"),
  );

  test("that is known leaves nothing in the model", () => {
    const body = `char b[9]; sprintf(b, "%3d", atoi("42")); printf("%s", b); assert(strlen(b) == 3);`;
    expect(lowered(main(body)).program.variables).toEqual([]);
    const given = "int main(int argc, char **argv) { assert(atoi(argv[1]) == 100); }";
    expect(lowered(given, { args: ["100"] }).program.variables).toEqual([]);
  });
});

test("a clock gives any time, with a proper fraction", () => {
  const reading = (claim) =>
    endsOf(main(`struct timeval t = {-1, -1}; gettimeofday(&t, 0); assert(${claim});`), {
      samples: [-1, 0, 999_999, 1_000_000],
    });
  expect(reading("t.tv_sec >= 0 && t.tv_usec >= 0 && t.tv_usec < 1000000")).toBe("halt");
  expect(reading("t.tv_sec < 1000000")).toBe("fail halt");
});

describe("the destructor of a key", () => {
  const calls = (body, count) =>
    main(
      `pthread_key_create(&key, drop); RUN2(f, f) assert(dropped == ${count});`,
      `pthread_key_t key; atomic_int dropped; void drop(void *p) { dropped += (long)p; }
      void *f(void *p) { ${body} return 0; }`,
    );
  const set = "pthread_setspecific(key, (void *)3);";

  test.each([
    [set, 6],
    [`for (int i = 0; ; i++) { if (i) pthread_exit(0); ${set} }`, 6],
    [`${set} pthread_setspecific(key, 0);`, 0],
    [`${set} pthread_key_delete(key);`, 0],
  ])("after %s", (body, count) => expect(endsOf(calls(body, count))).toBe("halt"));
});

describe("<threads.h>", () => {
  const pair = (body, claim, type = "mtx_plain") =>
    main(
      `thrd_t a, b; int r; mtx_init(&m, ${type}); cnd_init(&c);
      thrd_create(&a, f, 0); thrd_create(&b, f, 0); thrd_join(a, &r); thrd_join(b, 0); assert(${claim});`,
      `#include <threads.h>
      mtx_t m; cnd_t c; once_flag once; int x; struct timespec t; void bump(void) { x++; }
      int f(void *p) { ${body} return -7; }`,
    );

  test.each([
    ["x++;", "x == 2", "fail halt"],
    ["mtx_lock(&m); x++; mtx_unlock(&m);", "x == 2 && r == -7", "halt"],
    ["call_once(&once, bump); thrd_exit(3);", "x == 1 && r == 3", "halt"],
    ["x += mtx_trylock(&m) == thrd_busy;", "x <= 1", "halt"],
    ["thrd_exit(mtx_timedlock(&m, &t));", "r == thrd_success || r == thrd_timedout", "halt"],
    [
      "mtx_lock(&m); x = cnd_timedwait(&c, &m, &t); mtx_unlock(&m);",
      "x != thrd_timedout",
      "fail halt",
    ],
  ])("%s", (body, claim, ends) => expect(endsOf(pair(body, claim))).toBe(ends));

  test.each([
    ["mtx_timed", "fail"],
    ["mtx_timed | mtx_recursive", "halt"],
  ])("locking a %s mutex twice", (type, ends) => {
    const text = pair("mtx_lock(&m); mtx_lock(&m); mtx_unlock(&m); mtx_unlock(&m);", "1", type);
    expect(endsOf(text, { property: "no-deadlock" })).toBe(ends);
  });
});

test("a logging function is passed over", () => {
  const text = main(
    'say("%d", 1);',
    `#include <stdarg.h>
    void say(const char *f, ...) { va_list l; va_start(l, f); vfprintf(stderr, f, l); va_end(l); }`,
  );
  expect(endsOf(text)).toBe("halt");
  expect(endsOf(text, { property: "no-data-race" })).toBe("halt");
});
