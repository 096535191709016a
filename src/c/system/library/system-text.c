/* Text that the system makes up, of which nothing is known. */
#include "text.h"

int __heddle_is_from_system(const char *text) {
  const char *start = __heddle_unknown_text;
  return text >= start && text < start + sizeof __heddle_unknown_text;
}

char *__heddle_system_text(void) {
  return __heddle_unknown_text;
}

char *strerror(int error) {
  return __heddle_system_text();
}

char *strsignal(int signal) {
  return __heddle_system_text();
}
