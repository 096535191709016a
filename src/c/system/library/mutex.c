#include "mutex.h"

static _Noreturn void misuse(void) {
  __heddle_fail("undefined", "uses a mutex that is destroyed or not initialised");
}

static int knows_its_holder(int kind) {
  if (kind == NORMAL || kind == ADAPTIVE) return 0;
  if (kind != RECURSIVE && kind != ERROR_CHECKING) misuse();
  return 1;
}

int __heddle_lock(struct mutex *mutex, int refusal) {
  int error = 0;
  __heddle_begin();
  int holder = mutex->holder;
  if (knows_its_holder(mutex->kind) && holder == __heddle_self()) {
    if (mutex->kind == RECURSIVE) mutex->depth++;
    else error = refusal == EBUSY ? EBUSY : EDEADLK;
  } else if (holder == 0) mutex->holder = __heddle_self();
  else if (holder < 0) misuse();
  else if (refusal) error = refusal;
  else __heddle_wait("mutex", mutex);
  __heddle_end();
  return error;
}

/* As in glibc, any thread can unlock a default mutex. */
int __heddle_unlock(struct mutex *mutex) {
  int error = 0;
  __heddle_begin();
  if (mutex->holder < 0) misuse();
  if (knows_its_holder(mutex->kind) && mutex->holder != __heddle_self()) error = EPERM;
  else if (mutex->kind == RECURSIVE && mutex->depth) mutex->depth--;
  else mutex->holder = 0;
  __heddle_end();
  return error;
}

/* These are plain writes, which race with any other use. */
int pthread_mutex_init(struct mutex *mutex, const struct mutex_attributes *attributes) {
  int kind = attributes ? attributes->kind : NORMAL;
  mutex->holder = 0;
  mutex->kind = kind;
  if (kind == RECURSIVE) mutex->depth = 0;
  return 0;
}

int pthread_mutex_destroy(struct mutex *mutex) {
  __heddle_begin();
  if (mutex->holder < 0) misuse();
  if (mutex->holder) __heddle_fail("undefined", "destroys a mutex that is locked");
  mutex->holder = DESTROYED;
  __heddle_end();
  return 0;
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
