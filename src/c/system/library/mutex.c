#include "attributes.h"
#include "holders.h"
#include "may-fail.h"
#include "mutex.h"

#define NOT_A_MUTEX "uses a mutex that is destroyed or not initialised"

/* One that is destroyed goes on as if it were free. */
static int holder_of(const struct mutex *mutex) {
  int holder = mutex->holder;
  if (holder < 0) __heddle_misuse(NOT_A_MUTEX);
  return holder;
}

static int knows_its_holder(int kind) {
  if (kind == NORMAL || kind == ADAPTIVE) return 0;
  if (kind != RECURSIVE && kind != ERROR_CHECKING) __heddle_fail("undefined", NOT_A_MUTEX);
  return 1;
}

int __heddle_lock(struct mutex *mutex, int refusal) {
  int error = 0;
  __heddle_begin();
  int holder = holder_of(mutex);
  if (knows_its_holder(mutex->kind) && holder == __heddle_self()) {
    if (mutex->kind == RECURSIVE) mutex->depth++;
    else error = refusal == EBUSY ? EBUSY : EDEADLK;
  } else if (holder <= 0) {
    mutex->holder = __heddle_self();
    HOLD(mutex);
  } else if (refusal) error = refusal;
  else __heddle_wait_for("mutex", mutex, holder);
  __heddle_end();
  return error;
}

/* As in glibc, a default mutex becomes free whichever thread unlocks it. */
int __heddle_unlock(struct mutex *mutex) {
  int error = 0;
  __heddle_begin();
  int holder = holder_of(mutex);
  if (knows_its_holder(mutex->kind) && holder != __heddle_self()) error = EPERM;
  else if (mutex->kind == RECURSIVE && mutex->depth) mutex->depth--;
  else {
    LET_GO(mutex);
    mutex->holder = 0;
  }
  __heddle_end();
  return error;
}

/* These are plain writes, which race with any other use. */
int pthread_mutex_init(struct mutex *mutex, const struct attributes *attributes) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_mutex_init)) return NO_RESOURCES;
  int kind = kind_in(attributes);
  mutex->holder = 0;
  mutex->kind = kind;
  if (kind == RECURSIVE) mutex->depth = 0;
  return 0;
}

int pthread_mutex_destroy(struct mutex *mutex) {
  RACE_WITH_USES(mutex->holder);
  __heddle_begin();
  int is_locked = holder_of(mutex) > 0;
  if (is_locked) __heddle_misuse("destroys a mutex that is locked");
  else mutex->holder = DESTROYED;
  __heddle_end();
  return is_locked ? EBUSY : 0;
}

int pthread_mutex_lock(struct mutex *mutex) {
  return __heddle_lock(mutex, 0);
}

int pthread_mutex_trylock(struct mutex *mutex) {
  return __heddle_lock(mutex, EBUSY);
}

int pthread_mutex_unlock(struct mutex *mutex) {
  return __heddle_unlock(mutex);
}
