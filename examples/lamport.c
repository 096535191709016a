// A reconstruction of Lamport in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe: Lamport's fast mutual exclusion, which has a short path when nobody competes.

#include <assert.h>
#include <pthread.h>

int trying1 = 0, trying2 = 0;
int last = 0; // who came last
int door = 0; // who shut the door, or 0
int x = 0;

void *thread1(void *unused) {
  for (;;) {
    trying1 = 1;
    last = 1;
    if (door != 0) {
      trying1 = 0;
      while (door != 0) {}
      continue;
    }
    door = 1;
    if (last == 1) break;
    trying1 = 0;
    while (trying2) {}
    if (door == 1) break;
    while (door != 0) {}
  }
  x = 1;
  assert(x == 1);
  door = 0;
  trying1 = 0;
  return NULL;
}

void *thread2(void *unused) {
  for (;;) {
    trying2 = 1;
    last = 2;
    if (door != 0) {
      trying2 = 0;
      while (door != 0) {}
      continue;
    }
    door = 2;
    if (last == 2) break;
    trying2 = 0;
    while (trying1) {}
    if (door == 2) break;
    while (door != 0) {}
  }
  x = 2;
  assert(x == 2);
  door = 0;
  trying2 = 0;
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
