/* Unnamed semaphores. */
#include "cancel.h"
#include "deadline.h"
#include "errors.h"
#include "heddle.h"
#include "may-fail.h"

enum { SEM_VALUE_MAX = __INT_MAX__ };

struct semaphore {
  int permits;
  int is_initialised;
  /* Any other needs a billion posts to overflow. That is assumed away, so no proof has to count. */
  int started_high;
};

static int permits_of(const struct semaphore *semaphore) {
  if (!semaphore->is_initialised) __heddle_misuse("uses a destroyed or uninitialised semaphore");
  return semaphore->permits;
}

/* Without a permit, this fails with `refusal`, or waits if that is 0. */
static int take(struct semaphore *semaphore, int refusal) {
  __heddle_begin();
  if (__heddle_is_cancelled && refusal != EAGAIN && __heddle_is_cancelled()) {
    __heddle_end();
    __heddle_act_on_cancel();
  }
  int error = 0, permits = permits_of(semaphore);
  if (permits > 0) semaphore->permits = permits - 1;
  else if (refusal) error = refusal;
  else __heddle_wait("semaphore", semaphore);
  __heddle_end();
  return __heddle_report(error);
}

int sem_init(struct semaphore *semaphore, int is_shared, unsigned permits) {
  if (FAILS(__HEDDLE_MAY_FAIL_sem_init)) return __heddle_report(ENOSPC);
  if (permits > SEM_VALUE_MAX) return __heddle_report(EINVAL);
  semaphore->permits = permits;
  semaphore->is_initialised = 1;
  semaphore->started_high = permits > SEM_VALUE_MAX / 2;
  return 0;
}

int sem_destroy(struct semaphore *semaphore) {
  RACE_WITH_USES(semaphore->permits);
  __heddle_begin();
  permits_of(semaphore);
  semaphore->is_initialised = 0;
  __heddle_end();
  return 0;
}

int sem_wait(struct semaphore *semaphore) {
  if (FAILS(__HEDDLE_MAY_FAIL_sem_wait)) return __heddle_report(EINTR);
  return take(semaphore, 0);
}

int sem_trywait(struct semaphore *semaphore) {
  return take(semaphore, EAGAIN);
}

int sem_timedwait(struct semaphore *semaphore, const struct timespec *deadline) {
  if (FAILS(__HEDDLE_MAY_FAIL_sem_timedwait)) return __heddle_report(EINTR);
  return is_proper(deadline) ? take(semaphore, ETIMEDOUT) : __heddle_report(EINVAL);
}

int sem_clockwait(struct semaphore *semaphore, int clock, const struct timespec *deadline) {
  return can_time_waits(clock) ? sem_timedwait(semaphore, deadline) : __heddle_report(EINVAL);
}

int sem_post(struct semaphore *semaphore) {
  __heddle_begin();
  int error = 0, permits = permits_of(semaphore);
  if (semaphore->started_high && permits == SEM_VALUE_MAX) error = EOVERFLOW;
  else semaphore->permits = permits + 1;
  __heddle_end();
  return __heddle_report(error);
}

int sem_getvalue(struct semaphore *semaphore, int *value) {
  __heddle_begin();
  int permits = permits_of(semaphore);
  __heddle_end();
  *value = permits;
  return 0;
}
