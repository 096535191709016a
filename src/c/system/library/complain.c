/* Messages of <err.h>, <error.h> and <syslog.h>. */
#include "output.h"

_Noreturn void exit(int status);

void vwarn(const char *format, va_list values) {
  if (format) READ_FORMAT(format, values);
  __heddle_print();
}

void vwarnx(const char *format, va_list values) {
  vwarn(format, values);
}

_Noreturn void verr(int status, const char *format, va_list values) {
  vwarn(format, values);
  exit(status);
}

_Noreturn void verrx(int status, const char *format, va_list values) {
  verr(status, format, values);
}

void warn(const char *format, ...) {
  if (format) READ_ARGUMENTS(format);
  __heddle_print();
}

void warnx(const char *format, ...) {
  if (format) READ_ARGUMENTS(format);
  __heddle_print();
}

_Noreturn void err(int status, const char *format, ...) {
  if (format) READ_ARGUMENTS(format);
  exit(status);
}

_Noreturn void errx(int status, const char *format, ...) {
  if (format) READ_ARGUMENTS(format);
  exit(status);
}

void error(int status, int number, const char *format, ...) {
  READ_ARGUMENTS(format);
  if (status) exit(status);
}

void openlog(const char *name, int options, int facility) {
  if (name) READ_TEXT(name);
}

void closelog(void) {}

void vsyslog(int priority, const char *format, va_list values) {
  vwarn(format, values);
}

void syslog(int priority, const char *format, ...) {
  READ_ARGUMENTS(format);
  __heddle_print();
}
