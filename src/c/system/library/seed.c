/* Seeding. The first sequence can be any, but a later one may be the same again. */
#include "heddle.h"
#include "hidden-state.h"

enum { UNUSED, USED, SEEDED_AFTER_USE };

static int generator;

int __heddle_may_repeat(void) {
  __heddle_begin();
  if (generator == UNUSED) generator = USED;
  int may_repeat = generator == SEEDED_AFTER_USE;
  __heddle_end();
  return may_repeat;
}

void srand(unsigned seed) {
  __heddle_begin();
  if (generator == USED) generator = SEEDED_AFTER_USE;
  __heddle_end();
}

void srandom(unsigned seed) {
  srand(seed);
}

void srand48(long seed) {
  WRITE_HIDDEN(__heddle_drand48_state);
  srand(seed);
}
