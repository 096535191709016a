// Up to a thousand workers. Each has a result of its own, and they share a flag under a mutex.
#include <pthread.h>

extern int __VERIFIER_nondet_int(void);

struct { pthread_mutex_t lock; int finished; } progress = {PTHREAD_MUTEX_INITIALIZER, 0};
int results[1000];

void *work(void *argument) {
  long index = (long)argument;
#ifdef BROKEN
  index /= 2;
#endif
  results[index] = 1;
  pthread_mutex_lock(&progress.lock);
  progress.finished = 1;
  pthread_mutex_unlock(&progress.lock);
  return 0;
}

int main(void) {
  pthread_t threads[1000];
  int count = __VERIFIER_nondet_int();
  if (count > 1000) return 1;
  for (long i = 0; i < count; i++) pthread_create(&threads[i], 0, work, (void *)i);
  for (long i = 0; i < count; i++) pthread_join(threads[i], 0);
  return results[0];
}
