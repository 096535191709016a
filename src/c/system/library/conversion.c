#include "conversion.h"

const char *__heddle_read_length(const char *format, int *size) {
  switch (*format) {
  case 'h':
    *size = format[1] == 'h' ? 1 : 2;
    return format + 1 + (format[1] == 'h');
  case 'l':
    *size = format[1] == 'l' ? 8 : sizeof(long);
    return format + 1 + (format[1] == 'l');
  case 'z': case 't':
    *size = sizeof(size_t);
    return format + 1;
  case 'j': case 'q': case 'L':
    *size = 8;
    return format + 1;
  }
  *size = sizeof(int);
  return format;
}

void __heddle_store_integer(void *to, int size, long long value) {
  if (size == 1) *(signed char *)to = value;
  else if (size == 2) *(short *)to = value;
  else if (size == 4) *(int *)to = value;
  else *(long long *)to = value;
}

static const char *read_flags(const char *format, struct conversion *conversion) {
  conversion->is_left = conversion->is_padded_with_zeros = conversion->is_alternative = 0;
  conversion->positive_sign = 0;
  for (;; format++) {
    char flag = *format;
    if (flag == '-') conversion->is_left = 1;
    else if (flag == '0') conversion->is_padded_with_zeros = 1;
    else if (flag == '#') conversion->is_alternative = 1;
    else if (flag == '+') conversion->positive_sign = '+';
    else if (flag == ' ' && !conversion->positive_sign) conversion->positive_sign = ' ';
    else if (flag != ' ' && flag != '\'') return format;
  }
}

static const char *read_count(const char *format, va_list *values, int *count) {
  if (*format == '*') {
    *count = __builtin_va_arg(*values, int);
    return format + 1;
  }
  for (*count = 0; *format >= '0' && *format <= '9'; format++) *count = *count * 10 + *format - '0';
  return format;
}

static void read_argument(char length, va_list *values, struct conversion *conversion) {
  switch (conversion->letter) {
  case 'd': case 'i':
    if (conversion->size == 8) conversion->value = __builtin_va_arg(*values, long long);
    else conversion->value = __builtin_va_arg(*values, int);
    return;
  case 'u': case 'o': case 'x': case 'X':
    if (conversion->size == 8) conversion->natural = __builtin_va_arg(*values, unsigned long long);
    else conversion->natural = __builtin_va_arg(*values, unsigned);
    return;
  case 'a': case 'A': case 'e': case 'E': case 'f': case 'F': case 'g': case 'G':
    if (length == 'L') __builtin_va_arg(*values, long double);
    else __builtin_va_arg(*values, double);
    return;
  case 'c':
    if (length == 'l') break;
    conversion->value = __builtin_va_arg(*values, int);
    return;
  case 's': case 'p': case 'n':
    if (length == 'l' && conversion->letter == 's') break;
    conversion->pointer = __builtin_va_arg(*values, void *);
    return;
  case '%': case 'm':
    return;
  }
  __heddle_unsupported("a format has wide text, a numbered argument or an unknown conversion");
}

const char *__heddle_read_conversion(const char *format, va_list *values,
                                     struct conversion *conversion) {
  format = read_count(read_flags(format, conversion), values, &conversion->width);
  if (conversion->width < 0) {
    conversion->is_left = 1;
    conversion->width = -conversion->width;
  }
  conversion->precision = -1;
  if (*format == '.') format = read_count(format + 1, values, &conversion->precision);
  char length = *format;
  format = __heddle_read_length(format, &conversion->size);
  conversion->letter = *format;
  read_argument(length, values, conversion);
  return format + 1;
}
