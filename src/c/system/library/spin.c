/* Spin locks, which hold 0, the holder's handle or DESTROYED. A thread that spins is blocked. */
#include "errors.h"
#include "heddle.h"

enum { DESTROYED = -1 };

static int holder_of(const int *lock) {
  if (*lock < 0) __heddle_fail("undefined", "uses a destroyed or uninitialised spin lock");
  return *lock;
}

static int take(int *lock, int refusal) {
  int error = 0;
  __heddle_begin();
  if (!holder_of(lock)) *lock = __heddle_self();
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
  holder_of(lock);
  *lock = 0;
  __heddle_end();
  return 0;
}

int pthread_spin_init(int *lock, int is_shared) {
  *lock = 0;
  return 0;
}

int pthread_spin_destroy(int *lock) {
  __heddle_begin();
  if (holder_of(lock)) __heddle_fail("undefined", "destroys a spin lock that is locked");
  *lock = DESTROYED;
  __heddle_end();
  return 0;
}
