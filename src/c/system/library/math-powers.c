/* Powers and binary logarithms: exact where the result is a normal double, and else approximate. */
#include "real.h"

#define HIDDEN_BIT 0x10000000000000LL

enum { BIAS = 1023, SPECIAL = 2047, FAR = 2200 };

static int exponent_field(double x) {
  return bits_of(x) / HIDDEN_BIT % 2048;
}

static int is_normal(double x) {
  return exponent_field(x) > 0 && exponent_field(x) < SPECIAL;
}

double ldexp(double x, int shift) {
  if (x == 0) return x;
  long long field = exponent_field(x) + (long long)shift;
  if (!is_normal(x) || field <= 0 || field >= SPECIAL) return __heddle_unknown_real();
  return with_bits(bits_of(x) + shift * HIDDEN_BIT);
}

double scalbn(double x, int shift) {
  return ldexp(x, shift);
}

double frexp(double x, int *exponent) {
  *exponent = 0;
  if (x == 0 || exponent_field(x) == SPECIAL) return x;
  int shift = is_normal(x) ? 0 : 52;
  if (shift) x *= HIDDEN_BIT;
  *exponent = exponent_field(x) - BIAS + 1 - shift;
  return ldexp(x, BIAS - 1 - exponent_field(x));
}

/* With x as an odd number times a power of two, the power of the odd number must fit 53 bits. */
double pow(double x, double y) {
  if (y == 0 || x == 1) return 1;
  if (x == 0 && y == 2) return 0;
  if (!is_normal(x) || !(y > -FAR && y < FAR) || y != (int)y) return __heddle_unknown_real();
  long long odd = bits_of(x) % HIDDEN_BIT + HIDDEN_BIT, power = 1;
  int shift = exponent_field(x) - BIAS - 52, count = y;
  for (; odd % 256 == 0; odd /= 256) shift += 8;
  for (; odd % 2 == 0; odd /= 2) shift++;
  if (odd > 1 && count < 0) return __heddle_unknown_real();
  for (int i = 0; odd > 1 && i < count; i++) {
    if (power > 2 * HIDDEN_BIT / odd) return __heddle_unknown_real();
    power *= odd;
  }
  return ldexp(x < 0 && count % 2 ? -power : power, shift * count);
}

double exp2(double x) {
  return pow(2, x);
}

double log2(double x) {
  if (x > 0 && is_normal(x) && bits_of(x) % HIDDEN_BIT == 0) return exponent_field(x) - BIAS;
  return __heddle_unknown_real();
}

static float narrowed(double exact) {
  return (float)exact == exact ? exact : __heddle_unknown_real();
}

float powf(float x, float y) { return narrowed(pow(x, y)); }
float exp2f(float x) { return narrowed(exp2(x)); }
float log2f(float x) { return log2(x); }
float ldexpf(float x, int shift) { return narrowed(ldexp(x, shift)); }
float frexpf(float x, int *exponent) { return frexp(x, exponent); }
