#include "heap.h"
#include "may-fail.h"
#include "output.h"

int vsnprintf(char *buffer, size_t room, const char *format, va_list values);

/* Heddle's vsnprintf works on a copy of the list, so the list can be used twice. */
int vasprintf(char **result, const char *format, va_list values) {
  size_t room = (size_t)vsnprintf(0, 0, format, values) + 1;
  *result = malloc(room);
  return *result ? vsnprintf(*result, room, format, values) : -1;
}

int asprintf(char **result, const char *format, ...) {
  if (FAILS(__HEDDLE_MAY_FAIL_asprintf)) return __heddle_report(ENOMEM);
  va_list values;
  __builtin_va_start(values, format);
  int length = vasprintf(result, format, values);
  __builtin_va_end(values);
  return length;
}
