/* The functions of <math.h> whose results depend on the implementation. They are approximate. */
#include "errors.h"
#include "ranges.h"
#include "real.h"

#define REASON "the result of this floating-point function is not modelled"

double __heddle_unknown_real(void) {
  __heddle_errno = __heddle_approximate(0, INT_MAX, REASON);
  return with_bits(__heddle_approximate(LLONG_MIN, LLONG_MAX, REASON));
}

double exp(double x) { return __heddle_unknown_real(); }
double expm1(double x) { return __heddle_unknown_real(); }
double log(double x) { return __heddle_unknown_real(); }
double log10(double x) { return __heddle_unknown_real(); }
double log1p(double x) { return __heddle_unknown_real(); }
double cbrt(double x) { return __heddle_unknown_real(); }
double sin(double x) { return __heddle_unknown_real(); }
double cos(double x) { return __heddle_unknown_real(); }
double tan(double x) { return __heddle_unknown_real(); }
double asin(double x) { return __heddle_unknown_real(); }
double acos(double x) { return __heddle_unknown_real(); }
double atan(double x) { return __heddle_unknown_real(); }
double sinh(double x) { return __heddle_unknown_real(); }
double cosh(double x) { return __heddle_unknown_real(); }
double tanh(double x) { return __heddle_unknown_real(); }
double asinh(double x) { return __heddle_unknown_real(); }
double acosh(double x) { return __heddle_unknown_real(); }
double atanh(double x) { return __heddle_unknown_real(); }
double erf(double x) { return __heddle_unknown_real(); }
double erfc(double x) { return __heddle_unknown_real(); }
double tgamma(double x) { return __heddle_unknown_real(); }
double atan2(double x, double y) { return __heddle_unknown_real(); }
double hypot(double x, double y) { return __heddle_unknown_real(); }
double remainder(double x, double y) { return __heddle_unknown_real(); }

float expf(float x) { return __heddle_unknown_real(); }
float expm1f(float x) { return __heddle_unknown_real(); }
float logf(float x) { return __heddle_unknown_real(); }
float log10f(float x) { return __heddle_unknown_real(); }
float log1pf(float x) { return __heddle_unknown_real(); }
float cbrtf(float x) { return __heddle_unknown_real(); }
float sinf(float x) { return __heddle_unknown_real(); }
float cosf(float x) { return __heddle_unknown_real(); }
float tanf(float x) { return __heddle_unknown_real(); }
float asinf(float x) { return __heddle_unknown_real(); }
float acosf(float x) { return __heddle_unknown_real(); }
float atanf(float x) { return __heddle_unknown_real(); }
float sinhf(float x) { return __heddle_unknown_real(); }
float coshf(float x) { return __heddle_unknown_real(); }
float tanhf(float x) { return __heddle_unknown_real(); }
float asinhf(float x) { return __heddle_unknown_real(); }
float acoshf(float x) { return __heddle_unknown_real(); }
float atanhf(float x) { return __heddle_unknown_real(); }
float erff(float x) { return __heddle_unknown_real(); }
float erfcf(float x) { return __heddle_unknown_real(); }
float tgammaf(float x) { return __heddle_unknown_real(); }
float atan2f(float x, float y) { return __heddle_unknown_real(); }
float hypotf(float x, float y) { return __heddle_unknown_real(); }
float remainderf(float x, float y) { return __heddle_unknown_real(); }
