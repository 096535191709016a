#include <stdint.h>

#include "queue.h"

void *worker(void *queue) {
  intptr_t paid = 0;
  for (;;) {
    struct message message = queue_take(queue);
    switch (message.tag) {
      case DEPOSIT:
        paid += message.amount;
        break;
      case SPLIT:
        paid += message.split.shares * message.split.each;
        break;
      case STOP:
        return (void *)paid;
    }
  }
}
