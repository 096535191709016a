/* The start and the end of the program. */
#include "heddle.h"

__attribute__((weak)) void __heddle_run_exit_handlers(void);

_Noreturn void exit(int status) {
  if (__heddle_run_exit_handlers) __heddle_run_exit_handlers();
  __heddle_destructors();
  __heddle_halt(status);
}

/* The status is the one that a shell reports for SIGABRT. */
_Noreturn void abort(void) {
  __heddle_halt(134);
}

_Noreturn void __heddle_entry(void) {
#ifndef __HEDDLE_ARGUMENTS__
  __heddle_argc = __heddle_input(1, __INT_MAX__);
#endif
  __heddle_constructors();
  exit(__heddle_main(__heddle_argc, __heddle_argv, (char **)__heddle_unknown_text));
}
