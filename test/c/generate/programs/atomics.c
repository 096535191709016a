// Atomic objects and GCC's atomic built-ins, in one thread.
#include <assert.h>
#include <limits.h>
#include <stdatomic.h>

typedef struct { int count; short a, b; } Pair;
_Atomic Pair pair;
_Atomic double real;
int cells[3];

static void integers(void) {
  atomic_int n = 1;
  int expected = 5;
  assert(atomic_fetch_add(&n, 2) == 1 && !atomic_compare_exchange_strong(&n, &expected, 9));
  assert(expected == 3 && (n |= 4) == 7 && n++ == 7 && atomic_exchange(&n, INT_MAX) == 8);
  assert(atomic_fetch_add(&n, 1) == INT_MAX && n == INT_MIN);
  assert(!atomic_compare_exchange_weak(&n, &expected, 2) && expected == INT_MIN);
  atomic_store(&n, 2);
  assert(atomic_load_explicit(&n, memory_order_relaxed) == 2 && atomic_is_lock_free(&n));
  int m = 1;
  assert(__sync_sub_and_fetch(&m, 3) == -2 && __sync_val_compare_and_swap(&m, -2, 6) == -2);
  assert(__sync_fetch_and_nand(&m, 3) == 6 && m == ~2 && !__sync_bool_compare_and_swap(&m, 0, 1));
  assert(__sync_lock_test_and_set(&m, 1) == ~2);
  __sync_lock_release(&m); __sync_synchronize(); assert(m == 0);
  unsigned char small = 250;
  assert(__atomic_add_fetch(&small, 10, __ATOMIC_SEQ_CST) == 4 && __atomic_nand_fetch(&small, 4, 5) == 251);
  atomic_flag flag = ATOMIC_FLAG_INIT;
  assert(!atomic_flag_test_and_set(&flag) && atomic_flag_test_and_set(&flag));
  atomic_flag_clear(&flag); assert(!atomic_flag_test_and_set(&flag));
}

static void others(void) {
  int *_Atomic cursor = cells, *plain = cells;
  cursor++; cursor += 1;
  assert(cursor == cells + 2 && __sync_add_and_fetch(&plain, sizeof(int)) == cells + 1);
  real = 1.5; real *= 2;
  double seen = 1;
  assert(!atomic_compare_exchange_strong(&real, &seen, 0) && seen == 3 && atomic_exchange(&real, -0.0) == 3);
  seen = 0; assert(!atomic_compare_exchange_strong(&real, &seen, 1));
  Pair old = {0}, next = {1, 2, 3};
  assert(atomic_compare_exchange_strong(&pair, &old, next) && atomic_load(&pair).b == 3);
  assert(!atomic_compare_exchange_strong(&pair, &old, next) && old.a == 2);
  next.count = 7; pair = next; old = pair; assert(old.count == 7);
  next.count = 8; assert(atomic_exchange(&pair, next).count == 7);
  __atomic_load(&next, &old, __ATOMIC_ACQUIRE); assert(old.count == 8);
}

int main(void) { integers(); others(); }
