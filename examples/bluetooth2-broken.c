// A reconstruction of Bluetooth2 in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// How a Windows NT Bluetooth driver stops. A worker tests the flag before it counts itself in, so
// the driver can stop between the two.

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
  if (stopping) return 0;
  __VERIFIER_atomic_add(1);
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
  pthread_t t1, t2;
  pthread_create(&t1, NULL, worker, NULL);
  pthread_create(&t2, NULL, stopper, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
