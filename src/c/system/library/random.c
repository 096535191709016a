/* Random numbers are inputs, until seeding the generator again may repeat some (see seed.c). */
#include "heddle.h"

__attribute__((weak)) int __heddle_may_repeat(void);

int rand(void) {
  if (__heddle_may_repeat && __heddle_may_repeat()) {
    return __heddle_approximate(0, __INT_MAX__, "what rand gives after a new seed is not modelled");
  }
  return __heddle_input(0, __INT_MAX__);
}

long random(void) {
  return rand();
}

long lrand48(void) {
  return rand();
}

long mrand48(void) {
  int magnitude = rand();
  return rand() % 2 ? magnitude : -1 - magnitude;
}

double drand48(void) {
  long long bits = __heddle_approximate(0, 0xffffffffffff, "the result of drand48 is not modelled");
  return bits / 281474976710656.0;
}

/* Three steps of a linear congruential generator give 11, 10 and 10 bits, as in glibc. */
int rand_r(unsigned *seed) {
  unsigned state = *seed;
  int result = 0;
  for (int range = 2048, step = 0; step < 3; step++, range = 1024) {
    state = state * 1103515245 + 12345;
    result = result * 1024 + state / 65536 % range;
  }
  *seed = state;
  return result;
}
