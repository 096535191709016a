/* Spin locks, which hold 0, the holder's handle or DESTROYED. A thread that spins is blocked. */
#include "errors.h"
#include "heddle.h"

enum { DESTROYED = -1 };

static int is_held(const int *lock) {
  if (*lock < 0) __heddle_misuse("uses a spin lock that is destroyed or not initialised");
  return *lock > 0;
}

static int take(int *lock, int refusal) {
  int error = 0;
  __heddle_begin();
  if (!is_held(lock)) *lock = __heddle_self();
  else if (refusal) error = refusal;
  else __heddle_wait("spin lock", lock);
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
  *lock = 0;
  __heddle_end();
  return 0;
}

int pthread_spin_init(int *lock, int is_shared) {
  *lock = 0;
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
