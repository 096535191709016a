/* The attributes of any kind of lock, condition variable or barrier. */
#pragma once
#include "heddle.h"

struct attributes {
  signed char is_destroyed, kind, is_shared, protocol;
};

/* The kind of a mutex or read-write lock, or the clock of a condition variable. By default 0. */
static inline int kind_in(const struct attributes *attributes) {
  if (!attributes) return 0;
  if (attributes->is_destroyed) __heddle_misuse("uses destroyed or uninitialised attributes");
  return attributes->kind;
}
