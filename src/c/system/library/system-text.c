/* Text that the system makes up, of which nothing is known. */
#include "errors.h"
#include "text.h"

/* Null unless the program can set a variable of the environment. */
__attribute__((weak)) void __heddle_read_environment(void);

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

/* GNU's form, which need not use the buffer. */
char *strerror_r(int error, char *buffer, size_t room) {
  if (room) {
    __heddle_copy(buffer, __heddle_system_text(), room - 1);
    buffer[room - 1] = 0;
  }
  return __heddle_system_text();
}

/* POSIX's form, under the name that glibc's header gives it. */
int __xpg_strerror_r(int error, char *buffer, size_t room) {
  strerror_r(error, buffer, room);
  return __heddle_approximate(0, ERANGE, "the text of an error is not modelled");
}

/*
 * The environment can be empty, so a run counts in which every variable is missing. Any other
 * answer is approximate, since two answers about one name would have to agree.
 */
char *getenv(const char *name) {
  strlen(name);
  if (__heddle_read_environment) __heddle_read_environment();
  else if (__heddle_input(0, 1)) return 0;
  return __heddle_approximate(0, 1, "the environment is not known") ? __heddle_system_text() : 0;
}

char *secure_getenv(const char *name) {
  return getenv(name);
}

char *setlocale(int category, const char *name) {
  if (name) {
    strlen(name);
    __heddle_note("the locale is \"C\"");
  }
  return __heddle_system_text();
}
