// A reconstruction of QRCU in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Read-copy-update with two counters. Safe: when `synchronize` returns, every reader that was
// inside its critical section at the call has left it.

#include <assert.h>
#include <pthread.h>

int current = 0;
int counter[2] = {1, 0}; // the readers on each side, plus one on the current side
pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

// For the assertions: 1 + the side on which a reader is counted, or 0.
int inside1 = 0, inside2 = 0;

int __VERIFIER_atomic_enter(int side, int *inside) {
  if (counter[side] == 0) return 0;
  counter[side]++;
  *inside = 1 + side;
  return 1;
}

void __VERIFIER_atomic_leave(int side, int *inside) {
  counter[side]--;
  *inside = 0;
}

void __VERIFIER_atomic_add(int side, int amount) {
  counter[side] += amount;
}

void read_once(int *inside) {
  int side;
  do {
    side = current;
  } while (!__VERIFIER_atomic_enter(side, inside));
  __VERIFIER_atomic_leave(side, inside);
}

void synchronize(void) {
  // The fast path: twice in a row, nobody but the current side itself is counted.
  if (counter[0] + counter[1] <= 1 && counter[0] + counter[1] <= 1) return;
  pthread_mutex_lock(&mutex);
  int old = current;
  __VERIFIER_atomic_add(1 - old, 1);
  current = 1 - old;
  __VERIFIER_atomic_add(old, -1);
  while (counter[old] > 0) {}
  pthread_mutex_unlock(&mutex);
}

void *reader1(void *unused) {
  read_once(&inside1);
  return NULL;
}

void *reader2(void *unused) {
  read_once(&inside2);
  return NULL;
}

void *updater(void *unused) {
  int was_inside1 = inside1;
  int was_inside2 = inside2;
  synchronize();
  if (was_inside1) assert(!inside1);
  if (was_inside2) assert(!inside2);
  return NULL;
}

int main(void) {
  pthread_t t1, t2, t3;
  pthread_create(&t1, NULL, reader1, NULL);
  pthread_create(&t2, NULL, reader2, NULL);
  pthread_create(&t3, NULL, updater, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  pthread_join(t3, NULL);
  return 0;
}
