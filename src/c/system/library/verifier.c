/* What verification tasks call without defining it. */
#include "heddle.h"

void __VERIFIER_assume(int condition) {
  if (!condition) __heddle_block();
}

void assume_abort_if_not(int condition) {
  if (!condition) __heddle_halt(134);
}

void __VERIFIER_assert(int condition) {
  if (!condition) __heddle_fail("assertion", "an assertion failed");
}

void assert(int condition) {
  __VERIFIER_assert(condition);
}
