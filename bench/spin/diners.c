// Diners who take the lower fork first. Each operation on a mutex, and each atomic one, is one step.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

pthread_mutex_t forks[N];
atomic_int eats[N];

void *run(void *argument) {
  int me = (long)argument, next = (me + 1) % N;
  int low = me < next ? me : next, high = me < next ? next : me;
  for (;;) {
    pthread_mutex_lock(&forks[low]);
    pthread_mutex_lock(&forks[high]);
    eats[me] = 1;
    assert(!eats[next]);
    eats[me] = 0;
    pthread_mutex_unlock(&forks[high]);
    pthread_mutex_unlock(&forks[low]);
  }
}

int main(void) {
  pthread_t thread;
  for (long me = 0; me < N; me++) pthread_create(&thread, 0, run, (void *)me);
  pthread_join(thread, 0);
}
