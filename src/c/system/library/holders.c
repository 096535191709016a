/* Each thread lists its own locks, so that a proof need not tell threads apart. */
#include "heddle.h"

enum { MOST_LISTED = 4 };

static _Thread_local const void *listed[MOST_LISTED];
static _Thread_local int unlisted;

static int replace(const void *old, const void *lock) {
  for (int i = 0; i < MOST_LISTED; i++) {
    if (listed[i] != old) continue;
    listed[i] = lock;
    return 1;
  }
  return 0;
}

void __heddle_hold(const void *lock) {
  if (replace(0, lock)) return;
  __heddle_note("a thread that holds more than four locks unlocks only its own");
  unlisted++;
}

void __heddle_let_go(const void *lock) {
  if (replace(lock, 0)) return;
  if (unlisted) unlisted--;
  else __heddle_misuse("unlocks a lock that it does not hold");
}
