/* The life of a thread. Each hook is null unless the program uses the feature behind it. */
#include "may-fail.h"
#include "thread.h"

__attribute__((weak)) void __heddle_run_key_destructors(void);
__attribute__((weak)) void __heddle_claim(int handle);
__attribute__((weak)) void *__heddle_join_unless_cancelled(int handle);

_Noreturn void __heddle_end_thread(void *result) {
  if (__heddle_run_key_destructors) __heddle_run_key_destructors();
  __heddle_finish(result);
}

_Noreturn void __heddle_thread(void *(*routine)(void *), void *argument) {
  __heddle_end_thread(routine(argument));
}

/* As in glibc, the handle is stored before the thread starts. */
int pthread_create(pthread_t *thread, const struct thread_attributes *attributes,
                   void *(*routine)(void *), void *argument) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_create)) return EAGAIN;
  if (attributes && attributes->is_destroyed) {
    __heddle_misuse("creates a thread with attributes that are not initialised");
  }
  int handle = __heddle_spawn(routine, argument);
  *thread = handle;
  if (__heddle_claim && attributes && attributes->is_detached) __heddle_claim(handle);
  __heddle_start(handle);
  return 0;
}

int pthread_join(pthread_t thread, void **result) {
  void *value = __heddle_join_unless_cancelled ? __heddle_join_unless_cancelled(thread)
                                               : __heddle_join(thread);
  if (__heddle_claim) __heddle_claim(thread);
  if (result) *result = value;
  return 0;
}

pthread_t pthread_self(void) {
  return __heddle_self();
}

int pthread_equal(pthread_t one, pthread_t other) {
  return one == other;
}
