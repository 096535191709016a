/* Changing the environment. What is stored is forgotten, and getenv becomes approximate. */
#include "errors.h"
#include "may-fail.h"
#include "text.h"

/* glibc changes it under a lock, which getenv does not take. */
static volatile char environment;

void __heddle_read_environment(void) {
  (void)environment;
}

int unsetenv(const char *name) {
  if (!name || !*name || strchr(name, '=')) return __heddle_report(EINVAL);
  __heddle_begin();
  environment = 0;
  __heddle_end();
  return 0;
}

int setenv(const char *name, const char *value, int replaces) {
  if (FAILS(__HEDDLE_MAY_FAIL_setenv)) return __heddle_report(ENOMEM);
  strlen(value);
  return unsetenv(name);
}
