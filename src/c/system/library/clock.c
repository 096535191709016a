/*
 * Clocks. The calendar clock can be set at any moment, so each reading is an input. The seconds of
 * the other clocks depend on every earlier reading and sleep, and are approximate. Their fractions
 * are still inputs, as any of them can come next once enough seconds have passed.
 */
#include "deadline.h"
#include "errors.h"
#include "heddle.h"

/* Linux counts nanoseconds in 63 bits. */
#if __SIZEOF_LONG__ == 8
#define LATEST_SECOND 9223372035
#else
#define LATEST_SECOND __LONG_MAX__
#endif

enum { TIME_UTC = 1, CLOCK_PROCESS_CPUTIME = 2, CLOCK_THREAD_CPUTIME = 3 };

long time(long *result) {
  long now = __heddle_input(1, LATEST_SECOND);
  if (result) *result = now;
  return now;
}

int clock_gettime(int clock, struct timespec *now) {
  if (!is_clock(clock)) return __heddle_report(EINVAL);
  if (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE) now->tv_sec = time(0);
  else if (clock == CLOCK_PROCESS_CPUTIME || clock == CLOCK_THREAD_CPUTIME) {
    now->tv_sec = __heddle_approximate(0, LATEST_SECOND, "elapsed time is not modelled");
  } else now->tv_sec = __heddle_approximate(1, LATEST_SECOND, "elapsed time is not modelled");
  now->tv_nsec = __heddle_input(0, 999999999);
  return 0;
}

int clock_getres(int clock, struct timespec *resolution) {
  if (!is_clock(clock)) return __heddle_report(EINVAL);
  if (!resolution) return 0;
  resolution->tv_sec = 0;
  resolution->tv_nsec = __heddle_approximate(1, 10000000, "a clock's resolution is not modelled");
  return 0;
}

/* A struct timeval is two longs, and a struct timezone two ints. */
int gettimeofday(long *now, int *zone) {
  if (now) {
    now[0] = time(0);
    now[1] = __heddle_input(0, 999999);
  }
  if (zone) zone[0] = zone[1] = 0;
  return 0;
}

int timespec_get(struct timespec *now, int base) {
  if (base != TIME_UTC) return 0;
  clock_gettime(CLOCK_REALTIME, now);
  return base;
}

long clock(void) {
  return __heddle_approximate(0, __LONG_MAX__, "elapsed time is not modelled");
}

double difftime(long later, long earlier) {
  return (double)later - (double)earlier;
}
