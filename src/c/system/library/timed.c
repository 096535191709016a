/* Mutexes and condition variables with a deadline. */
#include "condition.h"
#include "deadline.h"

/* The deadline is looked at only if the mutex is taken. In glibc, one before 1970 has passed. */
int pthread_mutex_timedlock(struct mutex *mutex, const struct timespec *deadline) {
  int error = __heddle_lock(mutex, ETIMEDOUT);
  return error == ETIMEDOUT && !is_proper(deadline) && deadline->tv_sec >= 0 ? EINVAL : error;
}

int pthread_mutex_clocklock(struct mutex *mutex, int clock, const struct timespec *deadline) {
  return can_time_waits(clock) ? pthread_mutex_timedlock(mutex, deadline) : EINVAL;
}

int pthread_cond_timedwait(struct condition *condition, struct mutex *mutex,
                           const struct timespec *deadline) {
  if (!is_proper(deadline)) return EINVAL;
  int error = __heddle_condition_wait(condition, mutex, 1);
  if (error) return error;
  return __heddle_input(0, 1) ? 0 : ETIMEDOUT;
}

int pthread_cond_clockwait(struct condition *condition, struct mutex *mutex, int clock,
                           const struct timespec *deadline) {
  return can_time_waits(clock) ? pthread_cond_timedwait(condition, mutex, deadline) : EINVAL;
}
