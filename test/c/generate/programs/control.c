// Statements, and the order in which operands are evaluated.
#include <assert.h>

int one = 1;

static void loops(void) {
  int s = 0;
  for (int i = 0;; i += one) {
    if (i == 2) continue;
    if (i > 4) break;
    s += i;
  }
  do s++; while (s < 0);
  assert(s == 9);
  do { if (s++ < 12) continue; break; } while (one);
  assert(s == 13);
}

static void switches(void) {
  int s = 0;
  for (int i = 0; i < 6; i += one) switch (i) {
    case 0: s += 1;
    case 1: s += 10; break;
    case 2 ... 3: continue;
    default: s += 100;
  }
  assert(s == 221);
  int n = 7, copied = 0;
  switch (n % 3) { case 0: do { copied++; case 2: copied++; case 1: copied++; } while ((n -= 3) > 0); }
  assert(copied == 7);
  switch (one) { int inside[2]; case 1: inside[one] = 4; assert(inside[1] == 4); }
  switch ((unsigned char)(255 * one)) { case -1: assert(0); case 255: break; default: assert(0); }
}

static void jumps(void) {
  int s = 0, i = 0;
  goto inside;
  while (i < 3) { int a[2]; s += 10; inside: a[0] = one; i += a[0]; }
  assert(s == 20 && i == 3);
  { int k = 0; again: if (k) goto use; int x = 3; use: assert(x == 3); if (!k++) goto again; }
  { int k = 0; twice:; int x = k ? x + 1 : 1; if (!k++) goto twice; assert(x == 2); }
  for (i = 0; i < 3; i++) { int a[1] = {i}; { int b[1] = {a[0]}; if (b[0] == 1) goto out; } }
out:
  assert(i == 1);
  for (i = 0; i < 3; i++) s = ({ int t[1] = {i}; if (t[0] == 1) break; t[0] + 5; });
  assert(s == 5);
}

static int interpret(const char *code) {
  static void *const table[] = {&&add, &&twice, &&stop};
  int value = 0;
  goto *table[*code++ - '0'];
add: value++; goto *table[*code++ - '0'];
twice: value *= 2; goto *table[*code++ - '0'];
stop: return value;
}

int g;
static int set(void) { g = 10; return 1; }
static int factorial(int n) { return n ? n * factorial(n - 1) : 1; }
static int next(void) { static int n = 5; return ++n; }
static int old_style(c, f) char c; float f; { return c + f; }

static void expressions(void) {
  int s = 0;
  (one || (s = 5)) && (s += 2);
  !one && (s = 7);
  assert(s == 2);
  g = 0; g += set(); assert(g == 11);
  assert(({ int t = one; t + 1; }) + (one - 1 ?: 5) == 7);
  assert((s++ ?: 9) == 2 && s == 3);
  int t = s++; assert(t == 3 && s == 4);
  t = --s; assert(t == 3 && s == 3);
  t = (s = t + 1, s * 2); assert(t == 8);
  next(); assert(next() == 7 && factorial(5) == 120 && old_style(300, 1.5) == 45);
  assert(__builtin_expect(one, s++) == 1 && s == 5);
}

int main(void) {
  loops(); switches(); jumps(); expressions();
  assert(interpret("00102") == 5);
}
