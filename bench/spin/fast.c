// Lamport's fast lock. Each read and each write of shared memory is one step.
// N threads use it to count up to M, round and round.
#include <assert.h>
#include <pthread.h>

int busy[N], x, y, inside, count;

static int enters(int me) {
  busy[me] = 1;
  x = me + 1;
  if (y != 0) {
    busy[me] = 0;
    return 0;
  }
  y = me + 1;
  if (x == me + 1) return 1;
  busy[me] = 0;
  for (int k = 0; k < N; k++)
    while (busy[k]) {}
  return y == me + 1;
}

void *run(void *argument) {
  int me = (long)argument;
  for (;;) {
    while (!enters(me))
      while (y != 0) {}
    inside = me + 1;
    assert(inside == me + 1);
    count = (count + 1) % M;
    inside = 0;
    y = 0;
    busy[me] = 0;
  }
}

int main(void) {
  pthread_t thread;
  for (long me = 0; me < N; me++) pthread_create(&thread, 0, run, (void *)me);
  pthread_join(thread, 0);
}
