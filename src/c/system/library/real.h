/* The bits of a double. */
#pragma once
#include "heddle.h"

union real {
  double value;
  unsigned long long bits;
};

static inline unsigned long long bits_of(double value) {
  return (union real){.value = value}.bits;
}

static inline double with_bits(unsigned long long bits) {
  return (union real){.bits = bits}.value;
}

/* An approximate value. It makes errno approximate too. */
double __heddle_unknown_real(void);
