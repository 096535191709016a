/* The result codes of <threads.h>. */
#pragma once
#include "errors.h"

enum { SUCCESS, BUSY, ERROR, NO_MEMORY, TIMED_OUT };

#define NO_MEMORY_OR_ERROR (__heddle_input(0, 1) ? NO_MEMORY : ERROR)

static inline int code_of(int error) {
  if (error == ENOMEM) return NO_MEMORY;
  return error == 0 ? SUCCESS : error == EBUSY ? BUSY : error == ETIMEDOUT ? TIMED_OUT : ERROR;
}
