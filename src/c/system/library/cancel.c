/* Deferred cancellation. Linking this file turns on the cancellation points of all the others. */
#include "thread.h"

enum { MOST_CANCELLED = 64 };

#define CANCELED ((void *)-1)

extern _Thread_local int __heddle_cancel_is_disabled;

static char is_requested[MOST_CANCELLED];

int pthread_cancel(pthread_t thread) {
  REQUIRE_THREAD(thread);
  if (thread < MAIN_THREAD) __heddle_fail("undefined", "cancels a thread that was not created");
  if (thread >= MOST_CANCELLED) __heddle_unsupported("a thread after the first 63 is cancelled");
  __heddle_begin();
  is_requested[thread] = 1;
  __heddle_end();
  return 0;
}

int __heddle_is_cancelled(void) {
  int self = __heddle_self();
  if (__heddle_cancel_is_disabled || self >= MOST_CANCELLED) return 0;
  __heddle_begin();
  int is_cancelled = is_requested[self];
  __heddle_end();
  return is_cancelled;
}

/* A thread that is on its way out is not cancelled again. */
void __heddle_disable_cancel(void) {
  __heddle_cancel_is_disabled = 1;
}

_Noreturn void __heddle_act_on_cancel(void) {
  pthread_exit(CANCELED);
}

void __heddle_may_act_on_cancel(void) {
  if (__heddle_is_cancelled() && __heddle_input(0, 1)) __heddle_act_on_cancel();
}

/* glibc overlooks a request if it need not wait. */
void *__heddle_join_unless_cancelled(int handle) {
  __heddle_begin();
  if (__heddle_is_cancelled() && (!__heddle_finished(handle) || __heddle_input(0, 1))) {
    __heddle_end();
    __heddle_act_on_cancel();
  }
  void *result = __heddle_join(handle);
  __heddle_end();
  return result;
}
