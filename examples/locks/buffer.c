// A bounded buffer on semaphores, for any number of producers and consumers. BROKEN admits two at once.
#include <pthread.h>
#include <semaphore.h>

extern int __VERIFIER_nondet_int(void);

enum { SIZE = 4 };
sem_t empty, full, mutex;
int items[SIZE], in, out;

void *produce(void *unused) {
  sem_wait(&empty);
  sem_wait(&mutex);
  items[in] = 1;
  in = (in + 1) % SIZE;
  sem_post(&mutex);
  sem_post(&full);
  return 0;
}

void *consume(void *unused) {
  sem_wait(&full);
  sem_wait(&mutex);
  items[out] = 0;
  out = (out + 1) % SIZE;
  sem_post(&mutex);
  sem_post(&empty);
  return 0;
}

int main(void) {
  pthread_t thread;
  sem_init(&empty, 0, SIZE);
  sem_init(&full, 0, 0);
#ifdef BROKEN
  sem_init(&mutex, 0, 2);
#else
  sem_init(&mutex, 0, 1);
#endif
  while (__VERIFIER_nondet_int()) {
    pthread_create(&thread, 0, produce, 0);
    pthread_create(&thread, 0, consume, 0);
  }
}
