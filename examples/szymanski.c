// A reconstruction of Szymanski in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe: Szymanski's mutual exclusion, for two threads.

#include <assert.h>
#include <pthread.h>

enum { OUTSIDE, AT_THE_DOOR, WAITING, IN_THE_DOORWAY, DOOR_SHUT };

int flag1 = OUTSIDE, flag2 = OUTSIDE;
int x = 0;

void *thread1(void *unused) {
  for (;;) {
    flag1 = AT_THE_DOOR;
    while (flag2 >= IN_THE_DOORWAY) {}
    flag1 = IN_THE_DOORWAY;
    if (flag2 == AT_THE_DOOR) {
      flag1 = WAITING;
      while (flag2 != DOOR_SHUT) {}
    }
    flag1 = DOOR_SHUT;
    x = 1;
    assert(x == 1);
    int other; // read once: two reads could miss a move from one of these states to the other
    do {
      other = flag2;
    } while (other == WAITING || other == IN_THE_DOORWAY);
    flag1 = OUTSIDE;
  }
}

void *thread2(void *unused) {
  for (;;) {
    flag2 = AT_THE_DOOR;
    while (flag1 >= IN_THE_DOORWAY) {}
    flag2 = IN_THE_DOORWAY;
    if (flag1 == AT_THE_DOOR) {
      flag2 = WAITING;
      while (flag1 != DOOR_SHUT) {}
    }
    flag2 = DOOR_SHUT;
    while (flag1 >= WAITING) {} // the lower number goes first
    x = 2;
    assert(x == 2);
    flag2 = OUTSIDE;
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
