/* Any thread can be delayed at any point, so sleeping and yielding add nothing. */
#include "cancel.h"
#include "deadline.h"
#include "errors.h"
#include "heddle.h"
#include "may-fail.h"

enum { CLOCK_THREAD_CPUTIME = 3, CLOCK_MONOTONIC_RAW = 4, CLOCK_MONOTONIC_COARSE = 6 };

int sched_yield(void) {
  return 0;
}

int pthread_yield(void) {
  return 0;
}

unsigned sleep(unsigned seconds) {
  cancellation_point();
  if (!FAILS(__HEDDLE_MAY_FAIL_sleep)) return 0;
  unsigned left = __heddle_input(0, 0xffffffff);
  __heddle_errno = EINTR;
  return left < seconds ? left : seconds;
}

int usleep(unsigned microseconds) {
  if (FAILS(__HEDDLE_MAY_FAIL_usleep)) return __heddle_report(EINTR);
  cancellation_point();
  return 0;
}

int clock_nanosleep(int clock, int flags, const struct timespec *time, struct timespec *left) {
  cancellation_point();
  if (clock == CLOCK_THREAD_CPUTIME) return EINVAL;
  if (clock >= CLOCK_MONOTONIC_RAW && clock <= CLOCK_MONOTONIC_COARSE) return ENOTSUP;
  return time->tv_sec >= 0 && is_proper(time) && is_clock(clock) ? 0 : EINVAL;
}

int nanosleep(const struct timespec *time, struct timespec *left) {
  int error = clock_nanosleep(CLOCK_REALTIME, 0, time, left);
  if (error || !FAILS(__HEDDLE_MAY_FAIL_nanosleep)) return __heddle_report(error);
  if (left) {
    long seconds = __heddle_input(0, __LONG_MAX__), fraction = __heddle_input(0, 999999999);
    int is_less = seconds < time->tv_sec || (seconds == time->tv_sec && fraction < time->tv_nsec);
    *left = is_less ? (struct timespec){seconds, fraction} : *time;
  }
  return __heddle_report(EINTR);
}

int thrd_sleep(const struct timespec *time, struct timespec *left) {
  return clock_nanosleep(CLOCK_REALTIME, 0, time, left) ? -2 : 0;
}

/* No signal comes, so only cancellation ends it. */
int pause(void) {
  __heddle_note("no signal arrives");
  __heddle_begin();
  if (!__heddle_is_cancelled || !__heddle_is_cancelled()) __heddle_wait("signal", 0);
  __heddle_end();
  __heddle_act_on_cancel();
}

/* A struct timeval is two longs. Linux leaves the time that remains in it. */
int select(int count, void *reading, void *writing, void *failing, long *timeout) {
  if (count) __heddle_unsupported("select is modelled only without descriptors");
  if (!timeout) pause();
  cancellation_point();
  if (timeout[0] < 0 || timeout[1] < 0) return __heddle_report(EINVAL);
  timeout[0] = timeout[1] = 0;
  return 0;
}

int poll(void *descriptors, unsigned long count, int timeout) {
  if (count) __heddle_unsupported("poll is modelled only without descriptors");
  if (timeout < 0) pause();
  cancellation_point();
  return 0;
}
