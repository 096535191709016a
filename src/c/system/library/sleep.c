/* Any thread can be delayed at any point, so sleeping and yielding add nothing. */
#include "cancel.h"
#include "deadline.h"
#include "errors.h"
#include "heddle.h"

int sched_yield(void) {
  return 0;
}

int pthread_yield(void) {
  return 0;
}

unsigned sleep(unsigned seconds) {
  cancellation_point();
  return 0;
}

int usleep(unsigned microseconds) {
  cancellation_point();
  return 0;
}

int clock_nanosleep(int clock, int flags, const struct timespec *time, struct timespec *left) {
  cancellation_point();
  return time->tv_sec >= 0 && is_proper(time) && is_clock(clock) ? 0 : EINVAL;
}

int nanosleep(const struct timespec *time, struct timespec *left) {
  return __heddle_report(clock_nanosleep(CLOCK_REALTIME, 0, time, left));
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
