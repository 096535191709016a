/* GNU's joins that need not wait. */
#include "cancel.h"
#include "deadline.h"
#include "errors.h"
#include "thread.h"

__attribute__((weak)) void __heddle_claim(int handle);

int pthread_tryjoin_np(pthread_t thread, void **result) {
  if (!__heddle_finished(thread)) return EBUSY;
  void *value = __heddle_join(thread);
  if (__heddle_claim) __heddle_claim(thread);
  if (result) *result = value;
  return 0;
}

int pthread_timedjoin_np(pthread_t thread, void **result, const struct timespec *deadline) {
  if (!deadline) return pthread_join(thread, result);
  if (!is_proper(deadline)) __heddle_unsupported("a timed join has an improper deadline");
  if (!pthread_tryjoin_np(thread, result)) return 0;
  cancellation_point();
  return ETIMEDOUT;
}
