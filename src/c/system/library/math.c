/* The functions of <math.h> that only look at signs, round or compare. They are exact. */
#include "errors.h"
#include "real.h"

#define SIGN 0x8000000000000000ULL
/* Every double of this magnitude or more is an integer. */
#define ALL_INTEGERS 4503599627370496.0

double fabs(double x) {
  return with_bits(bits_of(x) % SIGN);
}

double copysign(double x, double sign) {
  return bits_of(sign) >= SIGN ? with_bits(bits_of(x) % SIGN + SIGN) : fabs(x);
}

double trunc(double x) {
  return fabs(x) < ALL_INTEGERS ? copysign((long long)x, x) : x;
}

double floor(double x) {
  return trunc(x) > x ? trunc(x) - 1 : trunc(x);
}

double ceil(double x) {
  return trunc(x) < x ? trunc(x) + 1 : trunc(x);
}

double round(double x) {
  return fabs(x - trunc(x)) >= 0.5 ? trunc(x) + copysign(1, x) : trunc(x);
}

/* The addition rounds to the nearest integer, and a tie to the even one. */
double rint(double x) {
  return fabs(x) < ALL_INTEGERS ? copysign(fabs(x) + ALL_INTEGERS - ALL_INTEGERS, x) : x;
}

double modf(double x, double *whole) {
  *whole = trunc(x);
  return copysign(*whole == x ? 0 : x - *whole, x);
}

/* Each subtraction is of a number within a factor of two, so none rounds. */
double fmod(double x, double y) {
  double rest = fabs(x), divisor = fabs(y), part = divisor;
  if (rest - rest != 0 || !(divisor > 0)) return __heddle_unknown_real();
  while (part + part <= rest) part += part;
  for (; rest >= divisor; part /= 2) {
    if (rest >= part) rest -= part;
  }
  return copysign(rest, x);
}

/* C leaves open which of two zeros is the smaller. */
double fmin(double x, double y) {
  if (x == y && bits_of(x) != bits_of(y) && __heddle_input(0, 1)) return x;
  return x < y || y != y ? x : y;
}

double fmax(double x, double y) {
  return -fmin(-x, -y);
}

double sqrt(double x) {
  if (x < 0) __heddle_errno = EDOM;
  return __builtin_sqrt(x);
}

double nearbyint(double x) { return rint(x); }
long lround(double x) { return round(x); }
long lrint(double x) { return rint(x); }
long long llround(double x) { return round(x); }
long long llrint(double x) { return rint(x); }

/* A double has over twice the digits of a float, so even a square root rounds as it should. */
float fabsf(float x) { return fabs(x); }
float copysignf(float x, float sign) { return copysign(x, sign); }
float truncf(float x) { return trunc(x); }
float floorf(float x) { return floor(x); }
float ceilf(float x) { return ceil(x); }
float roundf(float x) { return round(x); }
float rintf(float x) { return rint(x); }
float nearbyintf(float x) { return rint(x); }
long lroundf(float x) { return round(x); }
long lrintf(float x) { return rint(x); }
float fmodf(float x, float y) { return fmod(x, y); }
float fminf(float x, float y) { return fmin(x, y); }
float fmaxf(float x, float y) { return fmax(x, y); }
float sqrtf(float x) { return sqrt(x); }

long double fabsl(long double x) {
  return x < 0 ? -x : x == 0 ? 0 : x;
}
