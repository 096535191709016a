#pragma once
#include <features.h>
#include <sys/select.h>

struct itimerval { struct timeval it_interval, it_value; };

#define ITIMER_REAL 0
#define ITIMER_VIRTUAL 1
#define ITIMER_PROF 2

int gettimeofday(struct timeval *, void *);
int getitimer(int, struct itimerval *);
int setitimer(int, const struct itimerval *, struct itimerval *);
int utimes(const char *, const struct timeval *);

#ifdef __USE_MISC
struct timezone { int tz_minuteswest, tz_dsttime; };

#define timerisset(t) ((t)->tv_sec || (t)->tv_usec)
#define timerclear(t) ((t)->tv_sec = (t)->tv_usec = 0)
#define timercmp(a, b, order) \
  ((a)->tv_sec != (b)->tv_sec ? (a)->tv_sec order (b)->tv_sec : (a)->tv_usec order (b)->tv_usec)
#define timeradd(a, b, sum) do { \
  (sum)->tv_sec = (a)->tv_sec + (b)->tv_sec; \
  if (((sum)->tv_usec = (a)->tv_usec + (b)->tv_usec) >= 1000000) \
    (sum)->tv_sec++, (sum)->tv_usec -= 1000000; \
} while (0)
#define timersub(a, b, rest) do { \
  (rest)->tv_sec = (a)->tv_sec - (b)->tv_sec; \
  if (((rest)->tv_usec = (a)->tv_usec - (b)->tv_usec) < 0) \
    (rest)->tv_sec--, (rest)->tv_usec += 1000000; \
} while (0)

int settimeofday(const struct timeval *, const struct timezone *);
int adjtime(const struct timeval *, struct timeval *);
int lutimes(const char *, const struct timeval *);
int futimes(int, const struct timeval *);
#endif

#ifdef __USE_GNU
#define TIMEVAL_TO_TIMESPEC(from, to) \
  { (to)->tv_sec = (from)->tv_sec; (to)->tv_nsec = (from)->tv_usec * 1000; }
#define TIMESPEC_TO_TIMEVAL(to, from) \
  { (to)->tv_sec = (from)->tv_sec; (to)->tv_usec = (from)->tv_nsec / 1000; }

int futimesat(int, const char *, const struct timeval *);
#endif
