/*
 * Names, limits, priorities and affinity. None narrows the schedules that are verified. What is
 * read back is approximate.
 */
#include "errors.h"
#include "may-fail.h"
#include "text.h"
#include "thread.h"

#define ANY(min, max) __heddle_approximate(min, max, "the settings of a thread are not modelled")

#define REFUSED(option, error) \
  (FAILS_OR_NOTE(option, "the system grants settings, unless --may-fail names them") ? error : 0)

enum { SCHED_FIFO = 1, SCHED_RR = 2, PR_SET_NAME = 15, PR_GET_NAME = 16, NAME_SIZE = 16 };
enum { PRIO_USER = 2, RESOURCES = 16, RUSAGE_CHILDREN = -1, RUSAGE_THREAD = 1 };

static int unknown_bytes(void *bytes, size_t size) {
  __heddle_copy(bytes, __heddle_unknown_text, size);
  return 0;
}

int pthread_setname_np(pthread_t thread, const char *name) {
  return strlen(name) < NAME_SIZE ? 0 : ERANGE;
}

int pthread_getname_np(pthread_t thread, char *name, size_t room) {
  if (room < NAME_SIZE) return ERANGE;
  name[NAME_SIZE - 1] = 0;
  return unknown_bytes(name, NAME_SIZE - 1);
}

int prctl(int option, ...) {
  if (option != PR_SET_NAME && option != PR_GET_NAME) {
    __heddle_unsupported("prctl is modelled only for the name of a thread");
  }
  __builtin_va_list arguments;
  __builtin_va_start(arguments, option);
  char *name = __builtin_va_arg(arguments, char *);
  __builtin_va_end(arguments);
  if (option == PR_GET_NAME) return pthread_getname_np(0, name, NAME_SIZE);
  strnlen(name, NAME_SIZE - 1);
  return 0;
}

static int is_empty(const char *processors, size_t size) {
  READ_BYTES(processors, size);
  for (size_t i = 0; i < size; i++) {
    if (processors[i]) return 0;
  }
  return 1;
}

int pthread_setaffinity_np(pthread_t thread, size_t size, const void *processors) {
  if (is_empty(processors, size)) return EINVAL;
  return REFUSED(__HEDDLE_MAY_FAIL_pthread_setaffinity_np, EINVAL);
}

int sched_setaffinity(int id, size_t size, const void *processors) {
  if (is_empty(processors, size)) return __heddle_report(EINVAL);
  return __heddle_report(REFUSED(__HEDDLE_MAY_FAIL_sched_setaffinity, EINVAL));
}

int pthread_attr_setaffinity_np(void *attributes, size_t size, const void *processors) {
  READ_BYTES(processors, size);
  return 0;
}

int pthread_getaffinity_np(pthread_t thread, size_t size, void *processors) {
  return size == 0 || size % sizeof(long) ? EINVAL : unknown_bytes(processors, size);
}

int sched_getaffinity(int id, size_t size, void *processors) {
  return __heddle_report(pthread_getaffinity_np(0, size, processors));
}

int __sched_cpucount(size_t size, const unsigned long *processors) {
  int count = 0;
  for (size_t i = 0; i < size / sizeof *processors; i++) {
    for (unsigned long rest = processors[i]; rest; rest /= 2) count += rest % 2;
  }
  return count;
}

void *malloc(size_t size);
void free(void *object);

void *__sched_cpualloc(size_t count) {
  size_t bits = 8 * sizeof(long);
  return malloc((count + bits - 1) / bits * sizeof(long));
}

void __sched_cpufree(void *processors) {
  free(processors);
}

static int priority_bound(int policy, int for_real_time) {
  if (policy < 0 || policy == 4 || policy > 6) return __heddle_report(EINVAL);
  return policy == SCHED_FIFO || policy == SCHED_RR ? for_real_time : 0;
}

int sched_get_priority_min(int policy) {
  return priority_bound(policy, 1);
}

int sched_get_priority_max(int policy) {
  return priority_bound(policy, 99);
}

/* A struct sched_param is one int. */
static int is_valid(int policy, const int *parameters) {
  int is_real_time = policy == SCHED_FIFO || policy == SCHED_RR;
  if (policy < 0 || policy == 4 || policy > 5) return 0;
  return is_real_time ? *parameters >= 1 && *parameters <= 99 : *parameters == 0;
}

int pthread_setschedparam(pthread_t thread, int policy, const int *parameters) {
  /* glibc leaves the error of the system call in errno too. */
  if (!is_valid(policy, parameters)) return __heddle_errno = EINVAL;
  return REFUSED(__HEDDLE_MAY_FAIL_pthread_setschedparam, EPERM);
}

int pthread_getschedparam(pthread_t thread, int *policy, int *parameters) {
  *policy = ANY(0, 6);
  *parameters = ANY(0, 99);
  return 0;
}

int pthread_setschedprio(pthread_t thread, int priority) {
  return ANY(0, EINVAL);
}

int sched_setscheduler(int id, int policy, const int *parameters) {
  if (!is_valid(policy, parameters)) return __heddle_report(EINVAL);
  return __heddle_report(REFUSED(__HEDDLE_MAY_FAIL_sched_setscheduler, EPERM));
}

int sched_getscheduler(int id) {
  return ANY(0, 6);
}

int sched_setparam(int id, const int *parameters) {
  return __heddle_report(pthread_setschedprio(0, *parameters));
}

int sched_getparam(int id, int *parameters) {
  *parameters = ANY(0, 99);
  return 0;
}

int pthread_setconcurrency(int level) {
  return level < 0 ? EINVAL : 0;
}

int pthread_getconcurrency(void) {
  return ANY(0, __INT_MAX__);
}

int setpriority(int kind, unsigned id, int priority) {
  if (kind < 0 || kind > PRIO_USER) return __heddle_report(EINVAL);
  return __heddle_report(REFUSED(__HEDDLE_MAY_FAIL_setpriority, EACCES));
}

int getpriority(int kind, unsigned id) {
  if (kind < 0 || kind > PRIO_USER) return __heddle_report(EINVAL);
  return ANY(-20, 19);
}

int nice(int change) {
  return __heddle_report(REFUSED(__HEDDLE_MAY_FAIL_nice, EPERM)) ? -1 : getpriority(0, 0);
}

/* A struct rlimit is two unsigned longs, and a struct rusage is eighteen longs. */
int setrlimit(int resource, const unsigned long *limits) {
  __heddle_note("no limit on resources is reached");
  if (resource < 0 || resource >= RESOURCES || limits[0] > limits[1]) {
    return __heddle_report(EINVAL);
  }
  return __heddle_report(REFUSED(__HEDDLE_MAY_FAIL_setrlimit, EPERM));
}

int getrlimit(int resource, unsigned long *limits) {
  if (resource < 0 || resource >= RESOURCES) return __heddle_report(EINVAL);
  return unknown_bytes(limits, 2 * sizeof *limits);
}

int getrusage(int who, long *usage) {
  if (who < RUSAGE_CHILDREN || who > RUSAGE_THREAD) return __heddle_report(EINVAL);
  return unknown_bytes(usage, 18 * sizeof *usage);
}

int mlock(const void *start, size_t size) {
  return __heddle_report(REFUSED(__HEDDLE_MAY_FAIL_mlock, ENOMEM));
}

int mlockall(int flags) {
  return __heddle_report(REFUSED(__HEDDLE_MAY_FAIL_mlockall, ENOMEM));
}

int munlock(const void *start, size_t size) {
  return 0;
}

int munlockall(void) {
  return 0;
}

/* No process forks. */
int pthread_atfork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void)) {
  return 0;
}
