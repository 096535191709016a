// A ticket lock, for any number of threads. The BROKEN one lets later tickets in too.
#include <pthread.h>
#include <stdatomic.h>

extern int __VERIFIER_nondet_int(void);

atomic_int next, serving;
int owner;

void *enter(void *unused) {
  int ticket = atomic_fetch_add(&next, 1);
#ifdef BROKEN
  while (serving > ticket) {}
#else
  while (serving != ticket) {}
#endif
  owner = ticket;
  serving = ticket + 1;
  return 0;
}

int main(void) {
  pthread_t thread;
  while (__VERIFIER_nondet_int()) pthread_create(&thread, 0, enter, 0);
}
