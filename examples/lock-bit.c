// A reconstruction of LockBit, Figure 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe, but no proof is modular: the lock does not say who holds it, so each thread's invariant
// has to say where the other thread is.

#include <assert.h>
#include <pthread.h>

extern void __VERIFIER_assume(int condition);

int lock = 0;
int x = 0;

// A function with this prefix runs as one step.
void __VERIFIER_atomic_take_lock(int value) {
  __VERIFIER_assume(lock == 0);
  lock = value;
}

void *thread1(void *unused) {
  __VERIFIER_atomic_take_lock(1);
  x = 1;
  assert(x == 1);
  lock = 0;
  return NULL;
}

void *thread2(void *unused) {
  __VERIFIER_atomic_take_lock(1);
  x = 2;
  assert(x == 2);
  lock = 0;
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  pthread_create(&t1, NULL, thread1, NULL);
  pthread_create(&t2, NULL, thread2, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
