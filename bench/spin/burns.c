// Burns's lock, with one bit a thread. Each read and each write of shared memory is one step.
// N threads use it to count up to M, round and round.
#include <assert.h>
#include <pthread.h>

int wants[N], inside, count;

static int is_lower_wanting(int me) {
  for (int k = 0; k < me; k++)
    if (wants[k]) return 1;
  return 0;
}

void *run(void *argument) {
  int me = (long)argument;
  for (;;) {
    wants[me] = 0;
    if (is_lower_wanting(me)) continue;
    wants[me] = 1;
    if (is_lower_wanting(me)) continue;
    for (int k = me + 1; k < N; k++)
      while (wants[k]) {}
    inside = me + 1;
    assert(inside == me + 1);
    count = (count + 1) % M;
    inside = 0;
  }
}

int main(void) {
  pthread_t thread;
  for (long me = 0; me < N; me++) pthread_create(&thread, 0, run, (void *)me);
  pthread_join(thread, 0);
}
