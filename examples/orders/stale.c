// Nothing orders the two stores, so the reader can see the flag and still miss the message.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

atomic_int message, ready;

void *writer(void *unused) {
  atomic_store_explicit(&message, 42, memory_order_relaxed);
  atomic_store_explicit(&ready, 1, memory_order_relaxed);
  return 0;
}

int main(void) {
  pthread_t thread;
  pthread_create(&thread, 0, writer, 0);
  if (atomic_load_explicit(&ready, memory_order_relaxed))
    assert(atomic_load_explicit(&message, memory_order_relaxed) == 42);
}
