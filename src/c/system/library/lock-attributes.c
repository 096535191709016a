/* The attributes of mutexes and condition variables. Only a mutex's kind changes what it does. */
#include "deadline.h"
#include "mutex.h"

struct condition_attributes {
  signed char clock, is_shared;
};

/* Sets an attribute whose values are 0 to `last`. */
static int set(signed char *attribute, int value, int last) {
  if (value < 0 || value > last) return EINVAL;
  *attribute = value;
  return 0;
}

static int get(int attribute, int *result) {
  *result = attribute;
  return 0;
}

int pthread_mutexattr_init(struct mutex_attributes *attributes) {
  attributes->kind = attributes->is_shared = attributes->protocol = 0;
  return 0;
}

int pthread_mutexattr_destroy(struct mutex_attributes *attributes) {
  return 0;
}

int pthread_mutexattr_settype(struct mutex_attributes *attributes, int kind) {
  return set(&attributes->kind, kind, ADAPTIVE);
}

int pthread_mutexattr_gettype(const struct mutex_attributes *attributes, int *kind) {
  return get(attributes->kind, kind);
}

int pthread_mutexattr_setpshared(struct mutex_attributes *attributes, int is_shared) {
  return set(&attributes->is_shared, is_shared, 1);
}

int pthread_mutexattr_getpshared(const struct mutex_attributes *attributes, int *is_shared) {
  return get(attributes->is_shared, is_shared);
}

int pthread_mutexattr_setprotocol(struct mutex_attributes *attributes, int protocol) {
  if (protocol == 2) __heddle_unsupported("priority ceilings are not modelled");
  return set(&attributes->protocol, protocol, 1);
}

int pthread_mutexattr_getprotocol(const struct mutex_attributes *attributes, int *protocol) {
  return get(attributes->protocol, protocol);
}

int pthread_mutexattr_setrobust(struct mutex_attributes *attributes, int is_robust) {
  if (is_robust == 1) __heddle_unsupported("robust mutexes are not modelled");
  return is_robust ? EINVAL : 0;
}

int pthread_mutexattr_getrobust(const struct mutex_attributes *attributes, int *is_robust) {
  return get(0, is_robust);
}

int pthread_condattr_init(struct condition_attributes *attributes) {
  attributes->clock = attributes->is_shared = 0;
  return 0;
}

int pthread_condattr_destroy(struct condition_attributes *attributes) {
  return 0;
}

int pthread_condattr_setclock(struct condition_attributes *attributes, int clock) {
  return set(&attributes->clock, clock, CLOCK_MONOTONIC);
}

int pthread_condattr_getclock(const struct condition_attributes *attributes, int *clock) {
  return get(attributes->clock, clock);
}

int pthread_condattr_setpshared(struct condition_attributes *attributes, int is_shared) {
  return set(&attributes->is_shared, is_shared, 1);
}

int pthread_condattr_getpshared(const struct condition_attributes *attributes, int *is_shared) {
  return get(attributes->is_shared, is_shared);
}
