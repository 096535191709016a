#include "thread.h"

__attribute__((weak)) void __heddle_disable_cancel(void);
__attribute__((weak)) void __heddle_run_cleanup_handlers(void);
__attribute__((weak)) void __heddle_run_exit_handlers(void);

#ifdef __HEDDLE_DESTRUCTORS__
#define HAS_EXIT_WORK 1
#else
#define HAS_EXIT_WORK __heddle_run_exit_handlers
#endif

/* Once main has left this way, the last thread to end would have to run the exit handlers. */
_Noreturn void __heddle_exit_thread(void *result) {
  if (HAS_EXIT_WORK && __heddle_self() == MAIN_THREAD) {
    __heddle_unsupported("main calls pthread_exit in a program with exit handlers");
  }
  if (__heddle_disable_cancel) __heddle_disable_cancel();
  if (__heddle_run_cleanup_handlers) __heddle_run_cleanup_handlers();
  __heddle_end_thread(result);
}

_Noreturn void pthread_exit(void *result) {
  __heddle_exit_thread(result);
}
