/* Barriers. As in glibc, the last thread to arrive is the serial one. */
#include "attributes.h"
#include "errors.h"
#include "heddle.h"
#include "may-fail.h"

enum { SERIAL_THREAD = -1 };

struct barrier {
  int parties; /* 0 before it is initialised and after it is destroyed */
  int arrived;
};

static void check(const struct barrier *barrier) {
  if (barrier->parties <= 0) {
    __heddle_fail("undefined", "uses a barrier that is destroyed or not initialised");
  }
}

int pthread_barrier_wait(struct barrier *barrier) {
  __heddle_begin();
  check(barrier);
  if (barrier->arrived == barrier->parties - 1) {
    barrier->arrived = 0;
    __heddle_wake(barrier, 1);
    __heddle_end();
    return SERIAL_THREAD;
  }
  barrier->arrived++;
  __heddle_park(barrier);
  __heddle_end();

  __heddle_begin();
  if (__heddle_parked()) __heddle_wait("barrier", barrier);
  __heddle_end();
  return 0;
}

int pthread_barrier_init(struct barrier *barrier, const struct attributes *attributes,
                         unsigned parties) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_barrier_init)) return NO_RESOURCES;
  kind_in(attributes);
  if (parties == 0 || parties >= __INT_MAX__) return EINVAL;
  barrier->parties = parties;
  barrier->arrived = 0;
  return 0;
}

int pthread_barrier_destroy(struct barrier *barrier) {
  RACE_WITH_USES(barrier->arrived);
  __heddle_begin();
  check(barrier);
  if (barrier->arrived) __heddle_misuse("destroys a barrier that a thread waits at");
  else barrier->parties = 0;
  __heddle_end();
  return 0;
}
