// Any number of transfers between accounts. Unless BROKEN, the lower account is locked first.
#include <pthread.h>
#include <stdlib.h>

extern int __VERIFIER_nondet_int(void);

struct account { pthread_mutex_t lock; unsigned balance; } accounts[4];

void *transfer(void *unused) {
  struct account *from = &accounts[rand() % 4], *to = &accounts[rand() % 4];
  if (from == to) return 0;
  struct account *first = from, *second = to;
#ifndef BROKEN
  if (to < from) first = to, second = from;
#endif
  pthread_mutex_lock(&first->lock);
  pthread_mutex_lock(&second->lock);
  from->balance--;
  to->balance++;
  pthread_mutex_unlock(&second->lock);
  pthread_mutex_unlock(&first->lock);
  return 0;
}

int main(void) {
  pthread_t thread;
  while (__VERIFIER_nondet_int()) pthread_create(&thread, 0, transfer, 0);
}
