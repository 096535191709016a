/* Whether and when a thread can be cancelled. */
#include "cancel.h"
#include "errors.h"
#include "heddle.h"

_Thread_local int __heddle_cancel_is_disabled;
static _Thread_local int is_asynchronous;

int pthread_setcancelstate(int state, int *old) {
  if (state != 0 && state != 1) return EINVAL;
  if (old) *old = __heddle_cancel_is_disabled;
  __heddle_cancel_is_disabled = state;
  return 0;
}

int pthread_setcanceltype(int type, int *old) {
  if (type != 0 && type != 1) return EINVAL;
  if (type && __heddle_is_cancelled) {
    __heddle_unsupported("asynchronous cancellation is not modelled");
  }
  if (old) *old = is_asynchronous;
  is_asynchronous = type;
  return 0;
}

void pthread_testcancel(void) {
  cancellation_point();
}
