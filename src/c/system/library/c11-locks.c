/* The mutexes and condition variables of <threads.h>. */
#include "attributes.h"
#include "c11.h"
#include "condition.h"
#include "deadline.h"
#include "may-fail.h"

enum { MTX_RECURSIVE = 1, MTX_TIMED = 2 };

int pthread_mutex_init(struct mutex *, const struct attributes *);
int pthread_mutex_destroy(struct mutex *);
int pthread_mutex_timedlock(struct mutex *, const struct timespec *);
int pthread_cond_init(struct condition *, const struct attributes *);
int pthread_cond_destroy(struct condition *);
int pthread_cond_signal(struct condition *);
int pthread_cond_broadcast(struct condition *);
int pthread_cond_timedwait(struct condition *, struct mutex *, const struct timespec *);

int mtx_init(struct mutex *mutex, int type) {
  if (FAILS(__HEDDLE_MAY_FAIL_mtx_init)) return ERROR;
  static const struct attributes recursive = {.kind = RECURSIVE};
  int is_recursive = type == MTX_RECURSIVE || type == MTX_RECURSIVE + MTX_TIMED;
  return code_of(pthread_mutex_init(mutex, is_recursive ? &recursive : 0));
}

void mtx_destroy(struct mutex *mutex) {
  pthread_mutex_destroy(mutex);
}

int mtx_lock(struct mutex *mutex) {
  return code_of(__heddle_lock(mutex, 0));
}

int mtx_trylock(struct mutex *mutex) {
  return code_of(__heddle_lock(mutex, EBUSY));
}

int mtx_timedlock(struct mutex *mutex, const struct timespec *deadline) {
  return code_of(pthread_mutex_timedlock(mutex, deadline));
}

int mtx_unlock(struct mutex *mutex) {
  return code_of(__heddle_unlock(mutex));
}

int cnd_init(struct condition *condition) {
  if (FAILS(__HEDDLE_MAY_FAIL_cnd_init)) return NO_MEMORY_OR_ERROR;
  return code_of(pthread_cond_init(condition, 0));
}

void cnd_destroy(struct condition *condition) {
  pthread_cond_destroy(condition);
}

int cnd_signal(struct condition *condition) {
  return code_of(pthread_cond_signal(condition));
}

int cnd_broadcast(struct condition *condition) {
  return code_of(pthread_cond_broadcast(condition));
}

int cnd_wait(struct condition *condition, struct mutex *mutex) {
  return code_of(__heddle_condition_wait(condition, mutex, 0));
}

int cnd_timedwait(struct condition *condition, struct mutex *mutex,
                  const struct timespec *deadline) {
  return code_of(pthread_cond_timedwait(condition, mutex, deadline));
}
