// A reconstruction of Fig2-cex in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// An order violation from Mozilla: a new thread reads its handle before its creator has stored it.

#include <assert.h>
#include <pthread.h>

struct descriptor {
  pthread_t id;
  int state;
};

struct descriptor descriptor;
struct descriptor *handle = NULL;

void *child(void *unused) {
  assert(handle != NULL);
  handle->state = 2;
  return NULL;
}

struct descriptor *create_thread(void) {
  descriptor.state = 1;
  pthread_create(&descriptor.id, NULL, child, NULL);
  return &descriptor;
}

int main(void) {
  handle = create_thread();
  pthread_join(descriptor.id, NULL);
  return 0;
}
