// A reconstruction of Fig4-fixed in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe: the requester sets the pending flag before it starts the read.

#include <assert.h>
#include <pthread.h>

extern int __VERIFIER_nondet_int(void);

int requested = 0; // bytes asked of the device
int delivered = 0;
int io_pending = 0;

void read_async(int size) {
  requested = size;
}

void done_waiting(int size) {
  delivered = size;
  assert(io_pending);
  io_pending = 0;
}

void *device(void *unused) {
  while (requested == 0) {}
  done_waiting(requested);
  return NULL;
}

void *requester(void *unused) {
  int size = __VERIFIER_nondet_int();
  if (size <= 0) return NULL;
  io_pending = 1;
  read_async(size);
  while (io_pending) {}
  assert(delivered == size);
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  pthread_create(&t1, NULL, device, NULL);
  pthread_create(&t2, NULL, requester, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
