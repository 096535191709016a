/*
 * Floating-point numbers in text. The result is exact when the digits and the power of ten are each
 * exact in the type, since one multiplication or division then rounds correctly.
 */
#include "number.h"
#include "real.h"

struct decimal {
  int is_negative;
  unsigned long long digits; /* TOO_MANY once they do not fit */
  int exponent;
};

#define TOO_MANY 1000000000000000000ULL

static int is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

static int starts_with(const char *text, const char *word) {
  for (; *word; text++, word++) {
    char letter = *text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text;
    if (letter != *word) return 0;
  }
  return 1;
}

static const char *read_exponent(const char *text, struct decimal *decimal) {
  if (*text != 'e' && *text != 'E') return text;
  struct number number;
  size_t length = __heddle_read_integer(text + 1, SIZE_MAX, 10, &number);
  if (!length) return text;
  int magnitude = number.overflows || number.magnitude > 1000000 ? 1000000 : number.magnitude;
  decimal->exponent += number.is_negative ? -magnitude : magnitude;
  return text + 1 + length;
}

static const char *read_decimal(const char *text, struct decimal *decimal) {
  const char *at = text;
  while (is_space(*at)) at++;
  int is_negative = *at == '-', count = 0, has_point = 0;
  if (*at == '-' || *at == '+') at++;
  if (starts_with(at, "inf") || starts_with(at, "nan") || starts_with(at, "0x")) {
    __heddle_unsupported("only decimal floating-point numbers are read");
  }
  for (; is_digit(*at) || (*at == '.' && !has_point); at++) {
    if (*at == '.') has_point = 1;
    else {
      count++;
      decimal->exponent -= has_point;
      decimal->digits = decimal->digits * 10 + *at - '0';
      if (decimal->digits > TOO_MANY) decimal->digits = TOO_MANY;
    }
  }
  decimal->is_negative = is_negative && count;
  return count ? read_exponent(at, decimal) : text;
}

/* Whether the number has at most these digits and this power of ten, which goes to `scale`. */
static int read_small(const char *text, char **end, long long digits, int exponent,
                      struct decimal *decimal, double *scale) {
  int is_known = !is_unknown(text);
  const char *stop = is_known ? read_decimal(text, decimal) : text + unknown_length();
  if (end) *end = (char *)stop;
  int places = decimal->exponent < 0 ? -decimal->exponent : decimal->exponent;
  if (!is_known || decimal->digits > digits || places > exponent) return 0;
  for (*scale = decimal->is_negative ? -1 : 1; places > 0; places--) *scale *= 10;
  return 1;
}

double strtod(const char *text, char **end) {
  struct decimal decimal = {0};
  double scale;
  if (!read_small(text, end, 1LL << 53, 22, &decimal, &scale)) return __heddle_unknown_real();
  return decimal.exponent < 0 ? decimal.digits / scale : decimal.digits * scale;
}

float strtof(const char *text, char **end) {
  struct decimal decimal = {0};
  double scale;
  if (!read_small(text, end, 1 << 24, 10, &decimal, &scale)) return __heddle_unknown_real();
  return decimal.exponent < 0 ? decimal.digits / (float)scale : decimal.digits * (float)scale;
}

double atof(const char *text) {
  return strtod(text, 0);
}
