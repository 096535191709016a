// A reconstruction of Readers-writer-lock in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe: the data does not change while the reader holds the lock.

#include <assert.h>
#include <pthread.h>

extern void __VERIFIER_assume(int condition);

int readers = 0;
int writing = 0;
int data = 0;

void __VERIFIER_atomic_lock_for_writing(void) {
  __VERIFIER_assume(!writing && readers == 0);
  writing = 1;
}

void __VERIFIER_atomic_lock_for_reading(void) {
  __VERIFIER_assume(!writing);
  readers++;
}

void __VERIFIER_atomic_unlock_after_reading(void) {
  readers--;
}

void *writer(void *unused) {
  __VERIFIER_atomic_lock_for_writing();
  data = 3;
  writing = 0;
  return NULL;
}

void *reader(void *unused) {
  __VERIFIER_atomic_lock_for_reading();
  int seen = data;
  assert(data == seen);
  __VERIFIER_atomic_unlock_after_reading();
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  pthread_create(&t1, NULL, writer, NULL);
  pthread_create(&t2, NULL, reader, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
