// Attributes that change what a program does, and harmless assembly.
#include <assert.h>

long long order;
static void note(int digit) { order = 10 * order + digit; }
static void finish(int *digit) { note(*digit); }
#define SCOPED __attribute__((cleanup(finish)))

static int leave(int how) {
  SCOPED int a = 1;
  for (int i = 0; i < 1; i++) {
    SCOPED int b = 2, c = 3;
    if (how == 0) return a;
    if (how == 1) break;
    if (how == 2) continue;
    if (how == 3) goto out;
    SCOPED int d = 4;
  }
  note(5);
out:
  return a++;
}

static int after(int how) { order = 0; assert(leave(how) == 1); return order; }

static void late(void) __attribute__((constructor));
__attribute__((constructor)) static void early(void) { note(2); }
static void late(void) { note(3); }
__attribute__((constructor(101))) static void first(void) { note(1); }
__attribute__((destructor(101))) static void last(void) { assert(order == 789); __builtin__exit(0); }
__attribute__((destructor)) static void second(void) { note(9); }
__attribute__((destructor)) static void sooner(void) { note(8); }

int value = 3;
extern int same __attribute__((alias("value")));
static int target(void) { return 4; }
int other(void) __attribute__((alias("target")));
int renamed(void) asm("other");
extern void absent(void) __attribute__((weak));
extern int nowhere __attribute__((weak));
extern inline __attribute__((gnu_inline)) int replaced(void) { return 1; }
int replaced(void) { return 2; }

int main(void) {
  assert(order == 123);
  assert(after(0) == 321 && after(1) == 3252 && after(2) == 3252 && after(3) == 322 && after(4) == 43252);
  same++;
  assert(value == 4 && other() == 4 && renamed() == 4 && !absent && !&nowhere && replaced() == 2);
  int kept = 1;
  asm volatile("" : "+r"(kept) : "r"(value++), "m"(order) : "memory");
  asm volatile("pause; mfence" ::: "memory");
  assert(kept == 1 && value == 5);
  order = 7;
  return 1;
}
