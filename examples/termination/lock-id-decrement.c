// A reconstruction of the first row of Table 1 in Popeea and Rybalchenko, TACAS 2012.
// The decrement is atomic and the lock holds its owner's id, so `countdown` has a modular proof of
// termination. `reset` need not terminate.

#include <pthread.h>

extern int __VERIFIER_nondet_int(void);
extern void __VERIFIER_assume(int);

int x;
int owner = 0;

void __VERIFIER_atomic_acquire(int id) {
  __VERIFIER_assume(owner == 0);
  owner = id;
}

void __VERIFIER_atomic_decrement(void) {
  x--;
}

void *countdown(void *unused) {
  __VERIFIER_atomic_acquire(1);
  while (x > 0) __VERIFIER_atomic_decrement();
  owner = 0;
  return NULL;
}

void *reset(void *unused) {
  while (__VERIFIER_nondet_int()) {
    __VERIFIER_atomic_acquire(2);
    x = __VERIFIER_nondet_int();
    owner = 0;
  }
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  x = __VERIFIER_nondet_int();
  pthread_create(&t1, NULL, countdown, NULL);
  pthread_create(&t2, NULL, reset, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
