// A reconstruction of Peterson in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe: Peterson's mutual exclusion for two threads.

#include <assert.h>
#include <pthread.h>

int wants1 = 0, wants2 = 0;
int turn = 1;
int x = 0;

void *thread1(void *unused) {
  wants1 = 1;
  turn = 2;
  while (wants2 && turn == 2) {}
  x = 1;
  assert(x == 1);
  wants1 = 0;
  return NULL;
}

void *thread2(void *unused) {
  wants2 = 1;
  turn = 1;
  while (wants1 && turn == 1) {}
  x = 2;
  assert(x == 2);
  wants2 = 0;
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
