#include "errors.h"

_Thread_local int __heddle_errno;

int *__errno_location(void) {
  return &__heddle_errno;
}

int __heddle_report(int error) {
  if (!error) return 0;
  __heddle_errno = error;
  return -1;
}
