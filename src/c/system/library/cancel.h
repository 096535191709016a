/* Cancellation points. The hooks are null unless the program calls pthread_cancel. */
#pragma once

/* Whether the running thread has to act on a request. */
__attribute__((weak)) int __heddle_is_cancelled(void);
__attribute__((weak)) _Noreturn void __heddle_act_on_cancel(void);
__attribute__((weak)) void __heddle_may_act_on_cancel(void);

static inline void cancellation_point(void) {
  if (__heddle_is_cancelled && __heddle_is_cancelled()) __heddle_act_on_cancel();
}

/* For the functions that POSIX allows to be cancellation points, such as printf. */
static inline void optional_cancellation_point(void) {
  if (__heddle_may_act_on_cancel) __heddle_may_act_on_cancel();
}
