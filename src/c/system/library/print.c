/* The common ways to print. */
#include "cancel.h"
#include "may-fail.h"
#include "output.h"

int __heddle_print(void) {
  optional_cancellation_point();
  return __heddle_approximate(-1, __INT_MAX__, "the result of printing is not modelled");
}

int printf(const char *format, ...) {
  READ_ARGUMENTS(format);
  return __heddle_print();
}

int fprintf(FILE *stream, const char *format, ...) {
  READ_ARGUMENTS(format);
  return __heddle_print();
}

int puts(const char *text) {
  READ_TEXT(text);
  return __heddle_print();
}

void perror(const char *text) {
  if (text) READ_TEXT(text);
  __heddle_print();
}

int fflush(FILE *stream) {
  if (FAILS(__HEDDLE_MAY_FAIL_fflush)) return __heddle_report(ENOSPC);
  __heddle_print();
  return 0;
}
