/*
 * A condition wait may end spuriously. For safety and races that covers every signal, so a wait is
 * an unlock and a lock. For deadlock and termination (__HEDDLE_SIGNALS__), a thread chooses at the
 * start whether this wait is spurious. If not, it is blocked until it is signalled, so neither
 * fairness nor the chance of a spurious wake-up rescues it.
 */
#include "attributes.h"
#include "cancel.h"
#include "condition.h"
#include "may-fail.h"

#ifdef __HEDDLE_SIGNALS__
enum { SLEEPS = 1 };
#else
enum { SLEEPS = 0 };
#endif

static void check(const struct condition *condition) {
  if (condition->is_destroyed) {
    __heddle_misuse("uses a condition variable that is destroyed or not initialised");
  }
}

/* Ends a wait, and says whether it is cancelled. If so, it passes on a signal that it took. */
static int wake_or_cancel(struct condition *condition, int is_timed) {
  __heddle_begin();
  int is_cancelled = __heddle_is_cancelled();
  if (SLEEPS) {
    if (__heddle_parked()) {
      if (!is_cancelled && !is_timed) __heddle_wait("condition variable", condition);
      __heddle_park(0);
    } else if (is_cancelled) {
      is_cancelled = __heddle_input(0, 1);
      if (is_cancelled) __heddle_wake(condition, 0);
    }
  }
  __heddle_end();
  return is_cancelled;
}

int __heddle_condition_wait(struct condition *condition, struct mutex *mutex, int is_timed) {
  cancellation_point();
  __heddle_begin();
  check(condition);
  int error = __heddle_unlock(mutex);
  if (SLEEPS && !error && (is_timed || __heddle_input(0, 1))) __heddle_park(condition);
  __heddle_end();
  if (error) return error;

  int is_cancelled = 0;
  if (__heddle_is_cancelled) is_cancelled = wake_or_cancel(condition, is_timed);
  else if (SLEEPS && is_timed) __heddle_park(0);

  __heddle_begin();
  if (SLEEPS && __heddle_parked()) __heddle_wait("condition variable", condition);
  __heddle_lock(mutex, 0);
  __heddle_end();
  if (__heddle_is_cancelled && is_cancelled) __heddle_act_on_cancel();
  return 0;
}

int pthread_cond_wait(struct condition *condition, struct mutex *mutex) {
  return __heddle_condition_wait(condition, mutex, 0);
}

int pthread_cond_signal(struct condition *condition) {
  check(condition);
  if (SLEEPS) __heddle_wake(condition, 0);
  return 0;
}

int pthread_cond_broadcast(struct condition *condition) {
  check(condition);
  if (SLEEPS) __heddle_wake(condition, 1);
  return 0;
}

int pthread_cond_init(struct condition *condition, const struct attributes *attributes) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_cond_init)) return NO_RESOURCES;
  kind_in(attributes);
  condition->is_destroyed = 0;
  return 0;
}

int pthread_cond_destroy(struct condition *condition) {
  check(condition);
  /* Only waking the sleepers can tell that there are any, so another run leaves them asleep. */
  if (SLEEPS && __heddle_input(0, 1) && __heddle_wake(condition, 1)) {
    __heddle_misuse("destroys a condition variable that a thread waits on");
  }
  condition->is_destroyed = 1;
  return 0;
}
