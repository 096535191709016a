/* Times. No clock is consulted: a timed operation can time out whenever it would wait. */
#pragma once

struct timespec {
  long tv_sec, tv_nsec;
};

enum { CLOCK_REALTIME, CLOCK_MONOTONIC, CLOCK_REALTIME_COARSE = 5, CLOCK_TAI = 11 };

static inline int is_proper(const struct timespec *time) {
#ifdef __HEDDLE_READS__
  (void)*(const volatile long *)&time->tv_sec;
#endif
  long fraction = time->tv_nsec;
  return fraction >= 0 && fraction < 1000000000;
}

static inline int can_time_waits(int clock) {
  return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC;
}

static inline int is_clock(int clock) {
  return clock >= CLOCK_REALTIME && clock <= CLOCK_TAI;
}
