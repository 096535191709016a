#include "queue.h"

#include <assert.h>
#include <stdlib.h>

struct queue *queue_new(void) {
  struct queue *queue = calloc(1, sizeof *queue);
  if (!queue) abort();
  pthread_mutex_init(&queue->lock, NULL);
  pthread_cond_init(&queue->not_empty, NULL);
  pthread_cond_init(&queue->not_full, NULL);
  return queue;
}

void queue_free(struct queue *queue) {
  pthread_cond_destroy(&queue->not_full);
  pthread_cond_destroy(&queue->not_empty);
  pthread_mutex_destroy(&queue->lock);
  free(queue);
}

void queue_put(struct queue *queue, struct message message) {
  pthread_mutex_lock(&queue->lock);
  while (queue->length == QUEUE_CAPACITY) pthread_cond_wait(&queue->not_full, &queue->lock);
  queue->slots[(queue->head + queue->length++) % QUEUE_CAPACITY] = message;
  pthread_cond_signal(&queue->not_empty);
  pthread_mutex_unlock(&queue->lock);
}

struct message queue_take(struct queue *queue) {
  pthread_mutex_lock(&queue->lock);
#ifdef WAIT_ONCE
  // The classic mistake: another worker can take the message before this one wakes.
  if (queue->length == 0) pthread_cond_wait(&queue->not_empty, &queue->lock);
#else
  while (queue->length == 0) pthread_cond_wait(&queue->not_empty, &queue->lock);
#endif
  assert(queue->length > 0);
  struct message message = queue->slots[queue->head];
  queue->head = (queue->head + 1) % QUEUE_CAPACITY;
  queue->length--;
  pthread_cond_signal(&queue->not_full);
  pthread_mutex_unlock(&queue->lock);
  return message;
}
