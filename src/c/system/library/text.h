/* Strings. Unknown text has no end that a loop could find, so each loop over text asks first. */
#pragma once
#include "heddle.h"

/* Null unless a function that hands out __heddle_unknown_text is linked. */
__attribute__((weak)) int __heddle_is_from_system(const char *text);

static inline int is_argument(const char *text) {
#ifdef __HEDDLE_ARGUMENTS__
  return 0;
#else
  return text >= __heddle_texts && text < __heddle_texts + sizeof __heddle_texts;
#endif
}

static inline int is_unknown(const char *text) {
  return is_argument(text) || (__heddle_is_from_system && __heddle_is_from_system(text));
}

/* Linux limits an argument or a variable of the environment to 128 KiB. */
static inline size_t unknown_length(void) {
  return __heddle_approximate(0, 131071, "text from outside the program is not known");
}

size_t strlen(const char *text);
size_t strnlen(const char *text, size_t most);
char *strchr(const char *text, int wanted);
int strncmp(const char *one, const char *other, size_t most);
void *memcpy(void *to, const void *from, size_t size);

/* Text that the system makes up, such as the message for an error. */
char *__heddle_system_text(void);

/* The result of comparing two bytes, of which C promises only the sign. */
int __heddle_order(unsigned char one, unsigned char other);
