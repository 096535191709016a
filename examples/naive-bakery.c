// A reconstruction of NaiveBakery in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe, because taking a ticket is one step. Compare naive-bakery-broken.c.

#include <assert.h>
#include <pthread.h>

extern void __VERIFIER_atomic_begin(void);
extern void __VERIFIER_atomic_end(void);

int ticket1 = 0, ticket2 = 0;
int x = 0;

void *thread1(void *unused) {
  for (;;) {
    __VERIFIER_atomic_begin();
    ticket1 = ticket2 + 1;
    __VERIFIER_atomic_end();
    while (ticket2 != 0 && ticket2 < ticket1) {}
    x = 1;
    assert(x == 1);
    ticket1 = 0;
  }
}

void *thread2(void *unused) {
  for (;;) {
    __VERIFIER_atomic_begin();
    ticket2 = ticket1 + 1;
    __VERIFIER_atomic_end();
    while (ticket1 != 0 && ticket1 <= ticket2) {}
    x = 2;
    assert(x == 2);
    ticket2 = 0;
  }
}

int main(void) {
  pthread_t t1, t2;
  pthread_create(&t1, NULL, thread1, NULL);
  pthread_create(&t2, NULL, thread2, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
