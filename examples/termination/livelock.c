// Each thread steps aside for the other. They can do so for ever, even under a fair scheduler.

#include <pthread.h>

int wants[2];

void pass(int me) {
  wants[me] = 1;
  while (wants[1 - me]) {
    wants[me] = 0;
    wants[me] = 1;
  }
  wants[me] = 0;
}

void *left(void *unused) {
  pass(0);
  return NULL;
}

void *right(void *unused) {
  pass(1);
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  pthread_create(&t1, NULL, left, NULL);
  pthread_create(&t2, NULL, right, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
