/* Spin locks, which hold FREE or the holder's handle. A thread that spins is blocked. */
#include "errors.h"
#include "heddle.h"
#include "holders.h"
#include "may-fail.h"

/* Zeros do not make a spin lock: on x86, glibc takes them for one that is locked. */
enum { FREE = -1, DESTROYED = 0 };

static int is_held(const int *lock) {
  if (*lock <= 0 && *lock != FREE) __heddle_misuse("uses a destroyed or uninitialised spin lock");
  return *lock > 0;
}

static int take(int *lock, int refusal) {
  int error = 0;
  __heddle_begin();
  if (!is_held(lock)) *lock = __heddle_self();
  else if (refusal) error = refusal;
  else __heddle_wait_for("spin lock", lock, *lock);
  if (!error) HOLD(lock);
  __heddle_end();
  return error;
}

int pthread_spin_lock(int *lock) {
  return take(lock, 0);
}

int pthread_spin_trylock(int *lock) {
  return take(lock, EBUSY);
}

int pthread_spin_unlock(int *lock) {
  __heddle_begin();
  is_held(lock);
  LET_GO(lock);
  *lock = FREE;
  __heddle_end();
  return 0;
}

int pthread_spin_init(int *lock, int is_shared) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_spin_init)) return NO_RESOURCES;
  *lock = FREE;
  return 0;
}

int pthread_spin_destroy(int *lock) {
  RACE_WITH_USES(*lock);
  __heddle_begin();
  if (is_held(lock)) __heddle_misuse("destroys a spin lock that is locked");
  else *lock = DESTROYED;
  __heddle_end();
  return 0;
}
