// A reconstruction of Fig2-fixed in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe: the creator holds a lock until it has stored the handle, and the new thread waits for it.

#include <assert.h>
#include <pthread.h>

struct descriptor {
  pthread_t id;
  int state;
};

struct descriptor descriptor;
struct descriptor *handle = NULL;
pthread_mutex_t start_lock = PTHREAD_MUTEX_INITIALIZER;

void *child(void *unused) {
  pthread_mutex_lock(&start_lock);
  pthread_mutex_unlock(&start_lock);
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
  pthread_mutex_lock(&start_lock);
  handle = create_thread();
  pthread_mutex_unlock(&start_lock);
  pthread_join(descriptor.id, NULL);
  return 0;
}
