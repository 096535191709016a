// A reconstruction of Figure 4-fixed in Table 1 of Popeea and Rybalchenko, TACAS 2012.
// `device` delivers a request block by block and terminates. `requester` spins until the callback
// clears the pending flag, so it terminates only if the scheduler is fair.

#include <pthread.h>

extern int __VERIFIER_nondet_int(void);

#define BLOCK 512

int requested = 0;
int remaining = 0;
int io_pending = 0;
pthread_t worker;

void done_waiting(void) {
  io_pending = 0;
}

void *device(void *unused) {
  remaining = requested;
  while (remaining > 0) remaining -= BLOCK;
  done_waiting();
  return NULL;
}

void read_async(int size) {
  requested = size;
  pthread_create(&worker, NULL, device, NULL);
}

void *requester(void *unused) {
  io_pending = 1;
  read_async(__VERIFIER_nondet_int());
  while (io_pending) {}
  return NULL;
}

int main(void) {
  pthread_t t2;
  pthread_create(&t2, NULL, requester, NULL);
  pthread_join(t2, NULL);
  return 0;
}
