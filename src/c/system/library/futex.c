/* The system calls that threaded programs make themselves: futex and gettid. */
#include "deadline.h"
#include "errors.h"
#include "heddle.h"

#if __SIZEOF_LONG__ == 8
enum { SYS_GETPID = 39, SYS_GETTID = 186, SYS_FUTEX = 202 };
#else
enum { SYS_GETPID = 20, SYS_GETTID = 224, SYS_FUTEX = 240 };
#endif

enum { WAIT = 0, WAKE = 1, WAIT_BITSET = 9, WAKE_BITSET = 10 };
/* The flags for a private futex and for the calendar clock lie above the operation. */
enum { OPERATIONS = 128 };

int getpid(void);
int gettid(void);

/* As for a condition variable, the thread chooses at the start whether it wakes spuriously. */
static int wait(int *word, int expected, const struct timespec *timeout) {
  if (timeout && (timeout->tv_sec < 0 || !is_proper(timeout))) return EINVAL;
  __heddle_begin();
  int has_changed = *word != expected;
  if (!has_changed && __heddle_input(0, 1)) __heddle_park(word);
  __heddle_end();
  if (has_changed) return EAGAIN;

  __heddle_begin();
  int is_asleep = __heddle_parked() != 0;
  if (is_asleep && !timeout) __heddle_wait("futex", word);
  __heddle_park(0);
  __heddle_end();
  return is_asleep ? ETIMEDOUT : 0;
}

/* Linux wakes one thread even for a count of 0. */
static int wake(int *word, int most) {
  if (most == __INT_MAX__) return __heddle_wake(word, 1);
  if (most <= 1) return __heddle_wake(word, 0);
  int woken = 0;
  __heddle_begin();
  while (woken < most && __heddle_wake(word, 0)) woken++;
  __heddle_end();
  return woken;
}

static long futex(__builtin_va_list *arguments) {
  int *word = __builtin_va_arg(*arguments, int *);
  int operation = __builtin_va_arg(*arguments, int) % OPERATIONS;
  int value = __builtin_va_arg(*arguments, int);
  if (operation == WAKE) return wake(word, value);
  const struct timespec *timeout = __builtin_va_arg(*arguments, const struct timespec *);
  if (operation == WAIT) return __heddle_report(wait(word, value, timeout));
  __builtin_va_arg(*arguments, int *);
  if ((operation != WAIT_BITSET && operation != WAKE_BITSET) ||
      __builtin_va_arg(*arguments, int) != -1) {
    __heddle_unsupported("a futex is modelled only for waiting and waking, with no set of bits");
  }
  return operation == WAKE_BITSET ? wake(word, value) : __heddle_report(wait(word, value, timeout));
}

long syscall(long number, ...) {
  if (number == SYS_GETTID) return gettid();
  if (number == SYS_GETPID) return getpid();
  if (number != SYS_FUTEX) __heddle_unsupported("syscall is modelled only for futex and gettid");
  __builtin_va_list arguments;
  __builtin_va_start(arguments, number);
  long result = futex(&arguments);
  __builtin_va_end(arguments);
  return result;
}
