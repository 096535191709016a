// A reconstruction of Bluetooth3-fixed in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe: the fixed driver with two workers.

#include <assert.h>
#include <pthread.h>

int pending = 1; // one for each request in the driver, and one for the driver itself
int stopping = 0;
int drained = 0;
int stopped = 0;

int __VERIFIER_atomic_add(int amount) {
  pending += amount;
  return pending;
}

void leave(void) {
  if (__VERIFIER_atomic_add(-1) == 0) drained = 1;
}

int enter(void) {
  __VERIFIER_atomic_add(1);
  if (stopping) {
    leave();
    return 0;
  }
  return 1;
}

void *worker(void *unused) {
  if (enter()) {
    assert(!stopped);
    leave();
  }
  return NULL;
}

void *stopper(void *unused) {
  stopping = 1;
  leave();
  while (!drained) {}
  stopped = 1;
  return NULL;
}

int main(void) {
  pthread_t t1, t2, t3;
  pthread_create(&t1, NULL, worker, NULL);
  pthread_create(&t2, NULL, worker, NULL);
  pthread_create(&t3, NULL, stopper, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  pthread_join(t3, NULL);
  return 0;
}
