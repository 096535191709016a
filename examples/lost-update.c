// `count++` is a read and then a write, so one of two increments can be lost.
// The assertion can fail, and `--property no-data-race` shows the two accesses.

#include <assert.h>
#include <pthread.h>

int count = 0;

void *increment(void *unused) {
  count++;
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  pthread_create(&t1, NULL, increment, NULL);
  pthread_create(&t2, NULL, increment, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  assert(count == 2);
  return 0;
}
