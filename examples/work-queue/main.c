// Two workers share a queue. However they interleave, each message is handled exactly once.
//
//   heddle verify examples/work-queue --link
//
// Add --property no-deadlock or no-data-race, or -D WAIT_ONCE to see a fault. In place of the
// folder, its compile_commands.json gives the queue room for only one message.
#include <assert.h>
#include <stdint.h>

#include "queue.h"

enum { WORKERS = 2 };

int main(void) {
  struct queue *queue = queue_new();
  pthread_t workers[WORKERS];
  for (int i = 0; i < WORKERS; i++) pthread_create(&workers[i], NULL, worker, queue);

  queue_put(queue, (struct message){DEPOSIT, .amount = 100});
  queue_put(queue, (struct message){SPLIT, .split = {3, 7}});
  for (int i = 0; i < WORKERS; i++) queue_put(queue, (struct message){STOP});

  intptr_t total = 0;
  for (int i = 0; i < WORKERS; i++) {
    void *paid;
    pthread_join(workers[i], &paid);
    total += (intptr_t)paid;
  }
  assert(total == 121);
  queue_free(queue);
}
