/* The ways to end the program that skip the handlers of atexit. */
#include "heddle.h"

__attribute__((weak)) void __heddle_run_quick_exit_handlers(void);

_Noreturn void _exit(int status) {
  __heddle_halt(status);
}

_Noreturn void _Exit(int status) {
  __heddle_halt(status);
}

_Noreturn void quick_exit(int status) {
  if (__heddle_run_quick_exit_handlers) __heddle_run_quick_exit_handlers();
  __heddle_halt(status);
}
