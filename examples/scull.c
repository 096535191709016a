// A reconstruction of Scull in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// A character device in the manner of the one in Linux Device Drivers. Safe: reads, writes and
// trims of its memory area exclude each other, and its size stays within its capacity.

#include <assert.h>
#include <pthread.h>

extern int __VERIFIER_nondet_int(void);

#define CAPACITY 4096
#define QUANTUM 512

struct device {
  pthread_mutex_t mutex;
  int size;
  int contents; // stands for the whole memory area
  int user;     // who is working on the memory area
};

struct device device = {PTHREAD_MUTEX_INITIALIZER, 0, 0, 0};

void scull_open(struct device *dev, int user, int truncate) {
  if (!truncate) return;
  pthread_mutex_lock(&dev->mutex);
  dev->user = user;
  dev->size = 0;
  dev->contents = 0;
  assert(dev->user == user);
  pthread_mutex_unlock(&dev->mutex);
}

int scull_read(struct device *dev, int user, int *buffer, int position, int count) {
  pthread_mutex_lock(&dev->mutex);
  dev->user = user;
  int available = dev->size - position;
  if (count > available) count = available;
  if (count > QUANTUM) count = QUANTUM;
  if (count > 0) {
    assert(position + count <= CAPACITY);
    *buffer = dev->contents;
  }
  assert(dev->user == user);
  pthread_mutex_unlock(&dev->mutex);
  return count > 0 ? count : 0;
}

int scull_write(struct device *dev, int user, int data, int position, int count) {
  if (count <= 0 || position >= CAPACITY) return 0;
  if (count > QUANTUM) count = QUANTUM;
  if (count > CAPACITY - position) count = CAPACITY - position;
  pthread_mutex_lock(&dev->mutex);
  dev->user = user;
  dev->contents = data;
  if (dev->size < position + count) dev->size = position + count;
  assert(dev->user == user);
  pthread_mutex_unlock(&dev->mutex);
  return count;
}

void *writer(void *unused) {
  scull_open(&device, 1, __VERIFIER_nondet_int());
  int position = 0;
  while (__VERIFIER_nondet_int()) {
    position += scull_write(&device, 1, 42, position, __VERIFIER_nondet_int());
  }
  return NULL;
}

void *reader(void *unused) {
  scull_open(&device, 2, 0);
  int position = 0;
  int buffer = 0;
  while (__VERIFIER_nondet_int()) {
    position += scull_read(&device, 2, &buffer, position, __VERIFIER_nondet_int());
  }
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
