/* Clean-up handlers, which run when their thread exits or is cancelled. */
#include "cleanup.h"

static _Thread_local struct __heddle_cleanup *innermost;

void __heddle_cleanup_push(struct __heddle_cleanup *handler, void (*routine)(void *),
                           void *argument) {
  handler->routine = routine;
  handler->argument = argument;
  handler->previous = innermost;
  innermost = handler;
}

void __heddle_cleanup_pop(struct __heddle_cleanup *handler, int execute) {
  innermost = handler->previous;
  if (execute) handler->routine(handler->argument);
}

void __heddle_run_cleanup_handlers(void) {
  while (innermost) __heddle_cleanup_pop(innermost, 1);
}
