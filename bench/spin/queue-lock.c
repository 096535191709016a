// Mellor-Crummey and Scott's lock, with nodes numbered from 1. Each atomic operation is one step.
// N threads use it to count up to M, round and round.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

atomic_int next[N + 1], waits[N + 1], tail, inside, count;

void *run(void *argument) {
  int me = (long)argument + 1;
  for (;;) {
    next[me] = 0;
    int other = atomic_exchange(&tail, me);
    if (other) {
      waits[me] = 1;
      next[other] = me;
      while (waits[me]) {}
    }
    inside = me;
    assert(inside == me);
    count = (count + 1) % M;
    inside = 0;
    int expected = me;
    if (atomic_compare_exchange_strong(&tail, &expected, 0)) continue;
    while (!(other = next[me])) {}
    waits[other] = 0;
  }
}

int main(void) {
  pthread_t thread;
  for (long me = 0; me < N; me++) pthread_create(&thread, 0, run, (void *)me);
  pthread_join(thread, 0);
}
