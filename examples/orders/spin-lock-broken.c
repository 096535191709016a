// The lock still excludes, but its relaxed store does not order the increments of count.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

atomic_int locked;
int count;

void *worker(void *unused) {
  while (atomic_exchange_explicit(&locked, 1, memory_order_acquire)) {}
  count++;
  atomic_store_explicit(&locked, 0, memory_order_relaxed);
  return 0;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, worker, 0);
  pthread_create(&b, 0, worker, 0);
  pthread_join(a, 0);
  pthread_join(b, 0);
  assert(count == 2);
}
