// A reconstruction of LockDecrement, Figure 6 in Popeea and Rybalchenko, TACAS 2012.
// `countdown` terminates, but the lock is a single bit, so the proof has to say where `reset` is.
// `reset` need not terminate.

#include <pthread.h>

extern int __VERIFIER_nondet_int(void);
extern void __VERIFIER_assume(int);

int x;
int locked = 0;

void __VERIFIER_atomic_acquire(void) {
  __VERIFIER_assume(locked == 0);
  locked = 1;
}

void *countdown(void *unused) {
  __VERIFIER_atomic_acquire();
  while (x > 0) {
    int next = x - 1;
    x = next;
  }
  locked = 0;
  return NULL;
}

void *reset(void *unused) {
  while (__VERIFIER_nondet_int()) {
    __VERIFIER_atomic_acquire();
    x = __VERIFIER_nondet_int();
    locked = 0;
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
