/* The attributes of locks, condition variables and barriers. */
#include "attributes.h"
#include "deadline.h"
#include "may-fail.h"
#include "mutex.h"

enum { PREFER_WRITER_NONRECURSIVE = 2, PRIO_INHERIT = 1, PRIO_PROTECT = 2 };

static int initialise(struct attributes *attributes, int fails) {
  if (fails) return ENOMEM;
  attributes->is_destroyed = attributes->kind = attributes->is_shared = attributes->protocol = 0;
  return 0;
}

static int destroy(struct attributes *attributes) {
  kind_in(attributes);
  attributes->is_destroyed = 1;
  return 0;
}

/* Sets a field whose values are 0 to `last`. */
static int set(struct attributes *attributes, signed char *field, int value, int last) {
  kind_in(attributes);
  if (value < 0 || value > last) return EINVAL;
  *field = value;
  return 0;
}

static int get(const struct attributes *attributes, int value, int *result) {
  kind_in(attributes);
  *result = value;
  return 0;
}

int pthread_mutexattr_init(struct attributes *attributes) {
  return initialise(attributes, FAILS(__HEDDLE_MAY_FAIL_pthread_mutexattr_init));
}

int pthread_mutexattr_destroy(struct attributes *attributes) {
  return destroy(attributes);
}

int pthread_mutexattr_settype(struct attributes *attributes, int kind) {
  return set(attributes, &attributes->kind, kind, ADAPTIVE);
}

int pthread_mutexattr_gettype(const struct attributes *attributes, int *kind) {
  return get(attributes, attributes->kind, kind);
}

int pthread_mutexattr_setpshared(struct attributes *attributes, int is_shared) {
  return set(attributes, &attributes->is_shared, is_shared, 1);
}

int pthread_mutexattr_getpshared(const struct attributes *attributes, int *is_shared) {
  return get(attributes, attributes->is_shared, is_shared);
}

int pthread_mutexattr_setprotocol(struct attributes *attributes, int protocol) {
  if (protocol == PRIO_PROTECT) __heddle_unsupported("priority ceilings are not modelled");
  return set(attributes, &attributes->protocol, protocol, PRIO_INHERIT);
}

int pthread_mutexattr_getprotocol(const struct attributes *attributes, int *protocol) {
  return get(attributes, attributes->protocol, protocol);
}

int pthread_mutexattr_setrobust(struct attributes *attributes, int is_robust) {
  kind_in(attributes);
  if (is_robust == 1) __heddle_unsupported("robust mutexes are not modelled");
  return is_robust ? EINVAL : 0;
}

int pthread_mutexattr_getrobust(const struct attributes *attributes, int *is_robust) {
  return get(attributes, 0, is_robust);
}

int pthread_condattr_init(struct attributes *attributes) {
  return initialise(attributes, FAILS(__HEDDLE_MAY_FAIL_pthread_condattr_init));
}

int pthread_condattr_destroy(struct attributes *attributes) {
  return destroy(attributes);
}

int pthread_condattr_setclock(struct attributes *attributes, int clock) {
  return set(attributes, &attributes->kind, clock, CLOCK_MONOTONIC);
}

int pthread_condattr_getclock(const struct attributes *attributes, int *clock) {
  return get(attributes, attributes->kind, clock);
}

int pthread_condattr_setpshared(struct attributes *attributes, int is_shared) {
  return set(attributes, &attributes->is_shared, is_shared, 1);
}

int pthread_condattr_getpshared(const struct attributes *attributes, int *is_shared) {
  return get(attributes, attributes->is_shared, is_shared);
}

int pthread_rwlockattr_init(struct attributes *attributes) {
  return initialise(attributes, FAILS(__HEDDLE_MAY_FAIL_pthread_rwlockattr_init));
}

int pthread_rwlockattr_destroy(struct attributes *attributes) {
  return destroy(attributes);
}

int pthread_rwlockattr_setkind_np(struct attributes *attributes, int kind) {
  return set(attributes, &attributes->kind, kind, PREFER_WRITER_NONRECURSIVE);
}

int pthread_rwlockattr_getkind_np(const struct attributes *attributes, int *kind) {
  return get(attributes, attributes->kind, kind);
}

int pthread_rwlockattr_setpshared(struct attributes *attributes, int is_shared) {
  return set(attributes, &attributes->is_shared, is_shared, 1);
}

int pthread_rwlockattr_getpshared(const struct attributes *attributes, int *is_shared) {
  return get(attributes, attributes->is_shared, is_shared);
}

int pthread_barrierattr_init(struct attributes *attributes) {
  return initialise(attributes, FAILS(__HEDDLE_MAY_FAIL_pthread_barrierattr_init));
}

int pthread_barrierattr_destroy(struct attributes *attributes) {
  return destroy(attributes);
}

int pthread_barrierattr_setpshared(struct attributes *attributes, int is_shared) {
  return set(attributes, &attributes->is_shared, is_shared, 1);
}

int pthread_barrierattr_getpshared(const struct attributes *attributes, int *is_shared) {
  return get(attributes, attributes->is_shared, is_shared);
}
