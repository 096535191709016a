// A bounded queue of messages between threads.
#ifndef QUEUE_H
#define QUEUE_H

#include <pthread.h>

#ifndef QUEUE_CAPACITY
#define QUEUE_CAPACITY 2
#endif

struct message {
  enum { DEPOSIT, SPLIT, STOP } tag;
  union {
    long amount;
    struct {
      short shares, each;
    } split;
  };
};

struct queue {
  pthread_mutex_t lock;
  pthread_cond_t not_empty, not_full;
  int head, length;
  struct message slots[QUEUE_CAPACITY];
};

struct queue *queue_new(void);
void queue_free(struct queue *queue);
// Both wait: the first for room, the second for a message.
void queue_put(struct queue *queue, struct message message);
struct message queue_take(struct queue *queue);

// A thread that handles the messages of a queue until STOP, and returns the sum that they paid.
void *worker(void *queue);

#endif
