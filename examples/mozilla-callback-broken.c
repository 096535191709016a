// A reconstruction of Fig4-cex in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// An order violation from Mozilla: an I/O callback clears the pending flag before the requester has
// set it, and the requester then waits for ever.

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
  read_async(size);
  io_pending = 1;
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
