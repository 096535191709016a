/* One conversion of printf's format, together with its argument. */
#pragma once
#include "output.h"

struct conversion {
  char letter;
  char is_left, is_padded_with_zeros, is_alternative;
  char positive_sign; /* 0, '+' or ' ' */
  int size;           /* of an integer, in bytes */
  int width;
  int precision; /* negative if there is none */
  /* The argument as it was passed. Looking into it would make a run depend on what it prints. */
  long long value;
  unsigned long long natural;
  void *pointer;
};

/* `format` points past the percent sign. Returns where the conversion ends. */
const char *__heddle_read_conversion(const char *format, va_list *values, struct conversion *);

/* Reads a length such as "ll" into the size of the integer that it names. Also for scanf. */
const char *__heddle_read_length(const char *format, int *size);

/* For %n, and for scanf. */
void __heddle_store_integer(void *to, int size, long long value);

size_t strnlen(const char *text, size_t most);

/* How much of its text a %s writes. glibc's word for a null pointer is handled by the caller. */
static inline size_t length_of_text(const struct conversion *conversion) {
  size_t most = conversion->precision < 0 ? __SIZE_MAX__ : conversion->precision;
  return strnlen(conversion->pointer, most);
}
