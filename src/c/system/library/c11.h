/* The result codes of <threads.h>. */
#pragma once
#include "errors.h"

enum { SUCCESS, BUSY, ERROR, NO_MEMORY, TIMED_OUT };

static inline int code_of(int error) {
  return error == 0 ? SUCCESS : error == EBUSY ? BUSY : error == ETIMEDOUT ? TIMED_OUT : ERROR;
}
