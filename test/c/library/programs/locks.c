#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static const struct timespec past = {0, 0}, improper = {0, 1000000000};

static void mutexes(void) {
  pthread_mutex_t plain = PTHREAD_MUTEX_INITIALIZER, checked;
  pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
  pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
  assert(!pthread_mutex_timedlock(&plain, &improper) && pthread_mutex_trylock(&plain) == EBUSY);
  assert(pthread_mutex_timedlock(&plain, &past) == ETIMEDOUT);
  assert(pthread_mutex_timedlock(&plain, &improper) == EINVAL);
  assert(pthread_mutex_timedlock(&plain, &(struct timespec){-1, -1}) == ETIMEDOUT);
  assert(pthread_cond_timedwait(&condition, &plain, &improper) == EINVAL);
  assert(!pthread_mutex_unlock(&plain) && !pthread_mutex_destroy(&plain));

  assert(!pthread_mutex_lock(&recursive) && !pthread_mutex_trylock(&recursive));
  assert(!pthread_mutex_unlock(&recursive) && !pthread_mutex_unlock(&recursive));
  assert(pthread_mutex_unlock(&recursive) == EPERM);

  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  assert(pthread_mutexattr_settype(&attributes, 9) == EINVAL);
  assert(!pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ERRORCHECK));
  pthread_mutex_init(&checked, &attributes);
  assert(pthread_cond_wait(&condition, &checked) == EPERM && !pthread_mutex_lock(&checked));
  assert(pthread_mutex_lock(&checked) == EDEADLK && pthread_mutex_trylock(&checked) == EBUSY);
}

static void read_write_locks(void) {
  pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
  assert(!pthread_rwlock_rdlock(&lock) && !pthread_rwlock_tryrdlock(&lock));
  assert(!pthread_rwlock_unlock(&lock) && pthread_rwlock_trywrlock(&lock) == EBUSY);
  assert(pthread_rwlock_timedwrlock(&lock, &past) == ETIMEDOUT && !pthread_rwlock_unlock(&lock));
  assert(pthread_rwlock_timedrdlock(&lock, &improper) == EINVAL && !pthread_rwlock_wrlock(&lock));
  assert(pthread_rwlock_rdlock(&lock) == EDEADLK && pthread_rwlock_wrlock(&lock) == EDEADLK);
  assert(pthread_rwlock_tryrdlock(&lock) == EBUSY && !pthread_rwlock_unlock(&lock));
}

static void semaphores(void) {
  sem_t s;
  int value;
  assert(sem_init(&s, 0, -1) == -1 && errno == EINVAL && !sem_init(&s, 0, 1));
  assert(sem_timedwait(&s, &improper) == -1 && errno == EINVAL && !sem_wait(&s));
  assert(sem_trywait(&s) == -1 && errno == EAGAIN);
  assert(sem_timedwait(&s, &past) == -1 && errno == ETIMEDOUT);
  assert(!sem_post(&s) && !sem_getvalue(&s, &value) && value == 1 && !sem_destroy(&s));
  assert(!sem_init(&s, 0, INT_MAX) && sem_post(&s) == -1 && errno == EOVERFLOW);
}

int main(void) {
  mutexes();
  read_write_locks();
  semaphores();
  pthread_barrier_t barrier;
  assert(pthread_barrier_init(&barrier, 0, 0) == EINVAL && !pthread_barrier_init(&barrier, 0, 1));
  assert(pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD);
  pthread_spinlock_t spin;
  assert(!pthread_spin_init(&spin, 0) && !pthread_spin_lock(&spin));
  assert(pthread_spin_trylock(&spin) == EBUSY && !pthread_spin_unlock(&spin));
  int word = 1;
  assert(syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0, NULL) == -1 && errno == EAGAIN);
  assert(syscall(SYS_futex, &word, FUTEX_WAKE_PRIVATE, 1) == 0);
  assert(nanosleep(&improper, 0) == -1 && errno == EINVAL);
}
