/* The attributes of threads. They are checked and kept, and the scheduler ignores them. */
#include "errors.h"
#include "may-fail.h"
#include "thread.h"

enum { LEAST_STACK = 16384, PAGE = 4096 };
enum { SCOPE_SYSTEM, SCOPE_PROCESS };
enum { SCHED_OTHER, SCHED_FIFO, SCHED_RR };

int pthread_attr_init(struct thread_attributes *attributes) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_attr_init)) return ENOMEM;
  attributes->is_destroyed = attributes->is_detached = 0;
  attributes->stack_size = 0;
  attributes->guard_size = PAGE;
  attributes->is_explicit = attributes->policy = attributes->priority = 0;
  return 0;
}

int pthread_attr_destroy(struct thread_attributes *attributes) {
  attributes->is_destroyed = 1;
  return 0;
}

int pthread_attr_getdetachstate(const struct thread_attributes *attributes, int *state) {
  *state = attributes->is_detached;
  return 0;
}

int pthread_attr_setstacksize(struct thread_attributes *attributes, size_t size) {
  if (size < LEAST_STACK) return EINVAL;
  attributes->stack_size = size;
  return 0;
}

int pthread_attr_getstacksize(const struct thread_attributes *attributes, size_t *size) {
  *size = attributes->stack_size;
  if (!*size) *size = __heddle_approximate(LEAST_STACK, __LONG_MAX__, "stacks are not modelled");
  return 0;
}

int pthread_attr_setstack(struct thread_attributes *attributes, void *stack, size_t size) {
  __heddle_note("the memory given for a thread's stack has no other use");
  return pthread_attr_setstacksize(attributes, size);
}

int pthread_attr_setguardsize(struct thread_attributes *attributes, size_t size) {
  attributes->guard_size = size;
  return 0;
}

int pthread_attr_getguardsize(const struct thread_attributes *attributes, size_t *size) {
  *size = attributes->guard_size;
  return 0;
}

int pthread_attr_setscope(struct thread_attributes *attributes, int scope) {
  return scope == SCOPE_SYSTEM ? 0 : scope == SCOPE_PROCESS ? ENOTSUP : EINVAL;
}

int pthread_attr_getscope(const struct thread_attributes *attributes, int *scope) {
  *scope = SCOPE_SYSTEM;
  return 0;
}

int pthread_attr_setinheritsched(struct thread_attributes *attributes, int is_explicit) {
  if (is_explicit != 0 && is_explicit != 1) return EINVAL;
  attributes->is_explicit = is_explicit;
  return 0;
}

int pthread_attr_getinheritsched(const struct thread_attributes *attributes, int *is_explicit) {
  *is_explicit = attributes->is_explicit;
  return 0;
}

int pthread_attr_setschedpolicy(struct thread_attributes *attributes, int policy) {
  if (policy < SCHED_OTHER || policy > SCHED_RR) return EINVAL;
  attributes->policy = policy;
  return 0;
}

int pthread_attr_getschedpolicy(const struct thread_attributes *attributes, int *policy) {
  *policy = attributes->policy;
  return 0;
}

/* A struct sched_param is one int. */
int pthread_attr_setschedparam(struct thread_attributes *attributes, const int *parameters) {
  int priority = *parameters;
  if (attributes->policy == SCHED_OTHER ? priority != 0 : priority < 1 || priority > 99) {
    return EINVAL;
  }
  attributes->priority = priority;
  return 0;
}

int pthread_attr_getschedparam(const struct thread_attributes *attributes, int *parameters) {
  *parameters = attributes->priority;
  return 0;
}
