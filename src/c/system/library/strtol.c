#include "errors.h"
#include "number.h"

/* It is 36 for what is no digit in any base. */
static int digit_at(const char *text, size_t at, size_t most) {
  char letter = at < most ? text[at] : 0;
  if (letter >= '0' && letter <= '9') return letter - '0';
  if (letter >= 'a' && letter <= 'z') return letter - 'a' + 10;
  if (letter >= 'A' && letter <= 'Z') return letter - 'A' + 10;
  return 36;
}

size_t __heddle_read_integer(const char *text, size_t most, int base, struct number *number) {
  number->is_negative = text[0] == '-';
  number->overflows = 0;
  number->magnitude = 0;
  size_t at = text[0] == '-' || text[0] == '+';
  int is_zero = digit_at(text, at, most) == 0;
  if ((base == 0 || base == 16) && is_zero && digit_at(text, at + 1, most) == 'x' - 'a' + 10 &&
      digit_at(text, at + 2, most) < 16) {
    base = 16;
    at += 2;
  }
  if (base == 0) base = is_zero ? 8 : 10;
  size_t start = at;
  for (int digit; (digit = digit_at(text, at, most)) < base; at++) {
    if (number->magnitude > (ULLONG_MAX - digit) / base) number->overflows = 1;
    else number->magnitude = number->magnitude * base + digit;
  }
  return at > start ? at : 0;
}

/* Only a result at an end of its range can come from a number that does not fit. */
static long long convert_unknown(const char *text, char **end, int base, int size, int is_signed) {
  long long value = __heddle_unknown_integer(text, base, size, is_signed);
  if (end) *end = (char *)text + unknown_length();
  long long most = size == 8 ? LLONG_MAX : INT_MAX;
  if (is_signed ? value == most || value == -most - 1 : value == (size == 8 ? -1LL : UINT_MAX)) {
    if (unknown_length()) __heddle_errno = ERANGE;
  }
  return value;
}

static long long convert(const char *text, char **end, int base, int size, int is_signed) {
  if (base < 0 || base == 1 || base > 36) {
    __heddle_errno = EINVAL;
    return 0;
  }
  if (is_unknown(text)) return convert_unknown(text, end, base, size, is_signed);
  const char *start = text;
  while (is_space(*start)) start++;
  struct number number;
  size_t length = __heddle_read_integer(start, SIZE_MAX, base, &number);
  if (end) *end = (char *)(length ? start + length : text);
  unsigned long long most = size == 8 ? ULLONG_MAX : UINT_MAX;
  if (is_signed) most = most / 2 + number.is_negative;
  if (number.overflows || number.magnitude > most) {
    __heddle_errno = ERANGE;
    return is_signed && number.is_negative ? -most : most;
  }
  return number.is_negative ? -number.magnitude : number.magnitude;
}

long strtol(const char *text, char **end, int base) {
  return convert(text, end, base, sizeof(long), 1);
}

unsigned long strtoul(const char *text, char **end, int base) {
  return convert(text, end, base, sizeof(long), 0);
}

long long strtoll(const char *text, char **end, int base) {
  return convert(text, end, base, sizeof(long long), 1);
}

unsigned long long strtoull(const char *text, char **end, int base) {
  return convert(text, end, base, sizeof(long long), 0);
}

long long strtoimax(const char *text, char **end, int base) {
  return strtoll(text, end, base);
}

unsigned long long strtoumax(const char *text, char **end, int base) {
  return strtoull(text, end, base);
}
