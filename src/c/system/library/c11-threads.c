/* The threads of <threads.h>, which as in glibc are POSIX threads with other result codes. */
#include "c11.h"
#include "may-fail.h"
#include "thread.h"

/* The call converts the routine's int to a pointer. */
int thrd_create(pthread_t *thread, int (*routine)(void *), void *argument) {
  if (FAILS(__HEDDLE_MAY_FAIL_thrd_create)) return NO_MEMORY_OR_ERROR;
  return code_of(pthread_create(thread, 0, (void *(*)(void *))routine, argument));
}

int thrd_join(pthread_t thread, int *result) {
  void *value;
  if (!result) return code_of(pthread_join(thread, 0));
  pthread_join(thread, &value);
  *result = (long)value;
  return SUCCESS;
}

_Noreturn void thrd_exit(int result) {
  pthread_exit((void *)(long)result);
}

int pthread_detach(pthread_t thread);

int thrd_detach(pthread_t thread) {
  return code_of(pthread_detach(thread));
}

pthread_t thrd_current(void) {
  return __heddle_self();
}

int thrd_equal(pthread_t one, pthread_t other) {
  return one == other;
}

void thrd_yield(void) {}

int pthread_once(int *control, void (*routine)(void));

void call_once(int *control, void (*routine)(void)) {
  pthread_once(control, routine);
}

int pthread_key_create(unsigned *key, void (*destructor)(void *));
int pthread_key_delete(unsigned key);
void *pthread_getspecific(unsigned key);
int pthread_setspecific(unsigned key, const void *value);

int tss_create(unsigned *key, void (*destructor)(void *)) {
  if (FAILS(__HEDDLE_MAY_FAIL_tss_create)) return ERROR;
  return code_of(pthread_key_create(key, destructor));
}

void tss_delete(unsigned key) {
  pthread_key_delete(key);
}

void *tss_get(unsigned key) {
  return pthread_getspecific(key);
}

int tss_set(unsigned key, void *value) {
  if (FAILS(__HEDDLE_MAY_FAIL_tss_set)) return ERROR;
  return code_of(pthread_setspecific(key, value));
}
