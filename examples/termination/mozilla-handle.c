// A reconstruction of Figure 2-fixed in Table 1 of Popeea and Rybalchenko, TACAS 2012.
// `creator` terminates. `child` spins until its handle is stored, so it terminates only if the
// scheduler is fair.

#include <pthread.h>

struct descriptor {
  pthread_t id;
  int state;
};

struct descriptor descriptor;
struct descriptor *handle = NULL;

void *child(void *unused) {
  while (handle == NULL) {}
  handle->state = 2;
  return NULL;
}

void *creator(void *unused) {
  descriptor.state = 1;
  pthread_create(&descriptor.id, NULL, child, NULL);
  handle = &descriptor;
  pthread_join(descriptor.id, NULL);
  return NULL;
}

int main(void) {
  pthread_t t1;
  pthread_create(&t1, NULL, creator, NULL);
  pthread_join(t1, NULL);
  return 0;
}
