/* Random numbers are inputs, until seeding the generator again may repeat some (see seed.c). */
#include "heddle.h"
#include "hidden-state.h"

__attribute__((weak)) int __heddle_may_repeat(void);

char __heddle_drand48_state;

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
  WRITE_HIDDEN(__heddle_drand48_state);
  return rand();
}

long mrand48(void) {
  WRITE_HIDDEN(__heddle_drand48_state);
  int magnitude = rand();
  return rand() % 2 ? magnitude : -1 - magnitude;
}

unsigned arc4random(void) {
  return __heddle_input(0, 0xffffffff);
}

unsigned arc4random_uniform(unsigned bound) {
  unsigned value = arc4random();
  return value < bound ? value : 0;
}

/* The generator that POSIX specifies, on 48 bits of state that the caller keeps. */
static unsigned long long next_state(unsigned short parts[3]) {
  unsigned long long state = parts[0] + 65536 * (parts[1] + 65536ULL * parts[2]);
  state = (state * 0x5DEECE66D + 11) % 0x1000000000000;
  parts[0] = state % 65536;
  parts[1] = state / 65536 % 65536;
  parts[2] = state / 65536 / 65536;
  return state;
}

long nrand48(unsigned short state[3]) {
  return next_state(state) / 131072;
}

long jrand48(unsigned short state[3]) {
  long long high = next_state(state) / 65536;
  return high < 0x80000000 ? high : high - 0x100000000;
}

double erand48(unsigned short state[3]) {
  return next_state(state) / 281474976710656.0;
}

double drand48(void) {
  WRITE_HIDDEN(__heddle_drand48_state);
  long long bits = __heddle_approximate(0, 0xffffffffffff, "the result of drand48 is not modelled");
  return bits / 281474976710656.0;
}

/* Three steps of a linear congruential generator give 11, 10 and 10 bits, as in glibc. */
int rand_r(unsigned *seed) {
  unsigned state = *seed;
  int result = 0;
  for (int range = 2048, step = 0; step < 3; step++, range = 1024) {
    state = (state * 1103515245ULL + 12345) % 0x100000000;
    result = result * 1024 + state / 65536 % range;
  }
  *seed = state;
  return result;
}
