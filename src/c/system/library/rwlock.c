/* Read-write locks. As in glibc, a reader never gives way to a writer that is waiting. */
#include "deadline.h"
#include "errors.h"
#include "heddle.h"

enum { WRITTEN = -1, DESTROYED = -2 };
enum { PREFER_WRITER_NONRECURSIVE = 2 };

struct rwlock {
  int state;  /* the number of readers, WRITTEN or DESTROYED */
  int writer; /* its handle, or 0 */
  int unused[sizeof(long) == 8 ? 10 : 4];
  unsigned char kind;
};

struct rwlock_attributes {
  int kind, is_shared;
};

/* Where this is 0, even a proof that cannot tell threads apart knows that the writer is another. */
static _Thread_local int write_locks_held;

static int is_mine(const struct rwlock *lock) {
  return write_locks_held && lock->writer == __heddle_self();
}

static int state_of(const struct rwlock *lock) {
  if (lock->state > DESTROYED) return lock->state;
  __heddle_misuse("uses a read-write lock that is destroyed or not initialised");
  return 0;
}

/* Where the lock is not to be had, this returns `refusal`, or waits if that is 0. */
static int take(struct rwlock *lock, int writes, int refusal) {
  int error = 0;
  __heddle_begin();
  int state = state_of(lock);
  if (lock->kind == PREFER_WRITER_NONRECURSIVE) __heddle_note("no reader gives way to a writer");
  if (!writes && state >= 0) lock->state = state + 1;
  else if (writes && state == 0) {
    lock->state = WRITTEN;
    lock->writer = __heddle_self();
    write_locks_held++;
  } else if (refusal != EBUSY && state == WRITTEN && is_mine(lock)) error = EDEADLK;
  else if (refusal) error = refusal;
  else __heddle_wait("read-write lock", lock);
  __heddle_end();
  return error;
}

static int take_by(struct rwlock *lock, int writes, int clock, const struct timespec *deadline) {
  return can_time_waits(clock) && is_proper(deadline) ? take(lock, writes, ETIMEDOUT) : EINVAL;
}

int pthread_rwlock_unlock(struct rwlock *lock) {
  __heddle_begin();
  int state = state_of(lock);
  if (state == 0) __heddle_fail("undefined", "unlocks a read-write lock that is not locked");
  if (state > 0) lock->state = state - 1;
  else {
    if (!is_mine(lock)) __heddle_misuse("unlocks another thread's write lock");
    if (write_locks_held) write_locks_held--;
    lock->state = lock->writer = 0;
  }
  __heddle_end();
  return 0;
}

int pthread_rwlock_init(struct rwlock *lock, const struct rwlock_attributes *attributes) {
  lock->state = 0;
  lock->kind = attributes ? attributes->kind : 0;
  return 0;
}

int pthread_rwlock_destroy(struct rwlock *lock) {
  RACE_WITH_USES(lock->state);
  __heddle_begin();
  if (state_of(lock)) __heddle_misuse("destroys a read-write lock that is locked");
  else lock->state = DESTROYED;
  __heddle_end();
  return 0;
}

int pthread_rwlock_rdlock(struct rwlock *lock) {
  return take(lock, 0, 0);
}

int pthread_rwlock_wrlock(struct rwlock *lock) {
  return take(lock, 1, 0);
}

int pthread_rwlock_tryrdlock(struct rwlock *lock) {
  return take(lock, 0, EBUSY);
}

int pthread_rwlock_trywrlock(struct rwlock *lock) {
  return take(lock, 1, EBUSY);
}

int pthread_rwlock_timedrdlock(struct rwlock *lock, const struct timespec *deadline) {
  return take_by(lock, 0, CLOCK_REALTIME, deadline);
}

int pthread_rwlock_timedwrlock(struct rwlock *lock, const struct timespec *deadline) {
  return take_by(lock, 1, CLOCK_REALTIME, deadline);
}

int pthread_rwlock_clockrdlock(struct rwlock *lock, int clock, const struct timespec *deadline) {
  return take_by(lock, 0, clock, deadline);
}

int pthread_rwlock_clockwrlock(struct rwlock *lock, int clock, const struct timespec *deadline) {
  return take_by(lock, 1, clock, deadline);
}

int pthread_rwlockattr_init(struct rwlock_attributes *attributes) {
  attributes->kind = attributes->is_shared = 0;
  return 0;
}

int pthread_rwlockattr_destroy(struct rwlock_attributes *attributes) {
  return 0;
}

int pthread_rwlockattr_setkind_np(struct rwlock_attributes *attributes, int kind) {
  if (kind < 0 || kind > PREFER_WRITER_NONRECURSIVE) return EINVAL;
  attributes->kind = kind;
  return 0;
}

int pthread_rwlockattr_getkind_np(const struct rwlock_attributes *attributes, int *kind) {
  *kind = attributes->kind;
  return 0;
}

int pthread_rwlockattr_setpshared(struct rwlock_attributes *attributes, int is_shared) {
  if (is_shared != 0 && is_shared != 1) return EINVAL;
  attributes->is_shared = is_shared;
  return 0;
}

int pthread_rwlockattr_getpshared(const struct rwlock_attributes *attributes, int *is_shared) {
  *is_shared = attributes->is_shared;
  return 0;
}
