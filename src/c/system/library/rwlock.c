/* Read-write locks. As in glibc, a reader never gives way to a writer that is waiting. */
#include "attributes.h"
#include "deadline.h"
#include "errors.h"
#include "heddle.h"
#include "holders.h"
#include "may-fail.h"

enum { WRITTEN = -1, DESTROYED = -2 };
enum { PREFER_WRITER_NONRECURSIVE = 2 };

/* Only a search for deadlocks has to know the readers. */
#ifdef __HEDDLE_SIGNALS__
enum { LISTED_READERS = 4 };
#else
enum { LISTED_READERS = 0 };
#endif

struct rwlock {
  int state;  /* the number of readers, WRITTEN or DESTROYED */
  int writer; /* its handle, or 0 */
  int readers[sizeof(long) == 8 ? 10 : 4]; /* handles, or 0 */
  unsigned char kind;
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

static int replace_reader(struct rwlock *lock, int old, int reader) {
  for (int i = 0; i < LISTED_READERS; i++) {
    if (lock->readers[i] != old) continue;
    lock->readers[i] = reader;
    return 1;
  }
  return 0;
}

static void add_reader(struct rwlock *lock, int readers) {
  lock->state = readers + 1;
  if (LISTED_READERS && !replace_reader(lock, 0, __heddle_self())) {
    __heddle_note("no cycle of waiting threads goes through a fifth reader of one lock");
  }
}

/* A writer waits for every reader, so a cycle can go through whichever is `chosen`. */
static _Noreturn void wait(struct rwlock *lock, int state, int chosen) {
  if (state == WRITTEN) __heddle_wait_for("read-write lock", lock, lock->writer);
  for (int i = 0; i < LISTED_READERS; i++) {
    int reader = lock->readers[i];
    if (i == chosen && reader) __heddle_wait_for("read-write lock", lock, reader);
  }
  __heddle_wait("read-write lock", lock);
}

/* Where the lock is not to be had, this returns `refusal`, or waits if that is 0. */
static int take(struct rwlock *lock, int writes, int refusal) {
  int error = 0, chosen = 0;
#ifdef __HEDDLE_SIGNALS__
  if (writes && !refusal) chosen = __heddle_input(0, LISTED_READERS - 1);
#endif
  __heddle_begin();
  int state = state_of(lock);
  if (lock->kind == PREFER_WRITER_NONRECURSIVE) __heddle_note("no reader gives way to a writer");
  if (!writes && state >= 0) add_reader(lock, state);
  else if (writes && state == 0) {
    lock->state = WRITTEN;
    lock->writer = __heddle_self();
    write_locks_held++;
  } else if (refusal != EBUSY && state == WRITTEN && is_mine(lock)) error = EDEADLK;
  else if (refusal) error = refusal;
  else wait(lock, state, chosen);
  if (!error) HOLD(lock);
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
  LET_GO(lock);
  if (state > 0) {
    lock->state = state - 1;
    if (LISTED_READERS) replace_reader(lock, __heddle_self(), 0);
  } else {
    if (!is_mine(lock)) __heddle_misuse("unlocks another thread's write lock");
    if (write_locks_held) write_locks_held--;
    lock->state = lock->writer = 0;
  }
  __heddle_end();
  return 0;
}

int pthread_rwlock_init(struct rwlock *lock, const struct attributes *attributes) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_rwlock_init)) return NO_RESOURCES;
  lock->state = 0;
  for (int i = 0; i < LISTED_READERS; i++) lock->readers[i] = 0;
  lock->kind = kind_in(attributes);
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
