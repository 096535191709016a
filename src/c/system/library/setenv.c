/* Changing the environment. What is stored is forgotten, and getenv becomes approximate. */
#include "errors.h"
#include "text.h"

void __heddle_environment_changes(void) {
  __heddle_note("no thread uses the environment while another changes it");
}

int unsetenv(const char *name) {
  __heddle_environment_changes();
  return __heddle_report(!name || !*name || strchr(name, '=') ? EINVAL : 0);
}

int setenv(const char *name, const char *value, int replaces) {
  strlen(value);
  return unsetenv(name);
}
