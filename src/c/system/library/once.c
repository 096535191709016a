#include "cleanup.h"
#include "heddle.h"

/* While the routine runs, the control holds its thread's handle. */
enum { NEW = 0, DONE = -1 };

/* Null unless a thread can exit or be cancelled in the routine. */
__attribute__((weak)) _Noreturn void __heddle_exit_thread(void *result);

static void set(int *control, int state) {
  __heddle_begin();
  *control = state;
  __heddle_end();
}

static void abandon(void *control) {
  set(control, NEW);
}

static void run_abandonable(int *control, void (*routine)(void)) {
  struct __heddle_cleanup handler;
  __heddle_cleanup_push(&handler, abandon, control);
  routine();
  __heddle_cleanup_pop(&handler, 0);
}

int pthread_once(int *control, void (*routine)(void)) {
  __heddle_begin();
  int state = *control;
  if (state == NEW) *control = __heddle_self();
  else if (state > 0) __heddle_wait_for("once control", control, state);
  else if (state != DONE) __heddle_fail("undefined", "uses a once control that is not initialised");
  __heddle_end();
  if (state == DONE) return 0;
  if (__heddle_exit_thread) run_abandonable(control, routine);
  else routine();
  set(control, DONE);
  return 0;
}
