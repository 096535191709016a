/* Handlers that run at the end of the program, the newest first. */
#include "heddle.h"
#include "may-fail.h"

/* C promises this many. */
enum { MOST_HANDLERS = 32 };

typedef void (*handler)(void);

struct handlers {
  int count;
  handler stack[MOST_HANDLERS];
};

static struct handlers exit_handlers, quick_exit_handlers;

static int push(struct handlers *handlers, handler routine) {
  __heddle_begin();
  if (handlers->count == MOST_HANDLERS) __heddle_unsupported("there are over 32 exit handlers");
  handlers->stack[handlers->count++] = routine;
  __heddle_end();
  return 0;
}

static handler pop(struct handlers *handlers) {
  __heddle_begin();
  handler routine = handlers->count ? handlers->stack[--handlers->count] : 0;
  __heddle_end();
  return routine;
}

int atexit(handler routine) {
  if (FAILS(__HEDDLE_MAY_FAIL_atexit)) return -1;
  return push(&exit_handlers, routine);
}

int at_quick_exit(handler routine) {
  return push(&quick_exit_handlers, routine);
}

void __heddle_run_exit_handlers(void) {
  for (handler routine; (routine = pop(&exit_handlers));) routine();
}

void __heddle_run_quick_exit_handlers(void) {
  for (handler routine; (routine = pop(&quick_exit_handlers));) routine();
}
