// A reconstruction of Choice, Figure 2 in Popeea and Rybalchenko, TACAS 2012.
// Both threads terminate, with a modular proof, although no one function falls on every step.

#include <pthread.h>

extern int __VERIFIER_nondet_int(void);

int x, y;

int __VERIFIER_atomic_shift(void) {
  if (x <= 0 || y <= 0) return 0;
  y = x;
  x = x - 1;
  return 1;
}

int __VERIFIER_atomic_cross(void) {
  if (x <= 0 || y <= 0) return 0;
  int before = x;
  x = y - 2;
  y = before + 1;
  return 1;
}

void *shifter(void *unused) {
  while (__VERIFIER_atomic_shift()) {}
  return NULL;
}

void *crosser(void *unused) {
  while (__VERIFIER_atomic_cross()) {}
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  x = __VERIFIER_nondet_int();
  y = __VERIFIER_nondet_int();
  pthread_create(&t1, NULL, shifter, NULL);
  pthread_create(&t2, NULL, crosser, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
