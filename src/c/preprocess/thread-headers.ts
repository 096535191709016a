/** The standard headers for threads and atomics, in the notation of `headers.ts`. */

export const threadHeaders: Record<string, string | (() => string)> = {
  "bits/pthreadtypes.h": `#define __OPAQUE(wide, narrow) \\
  union { long __align; char __size[sizeof(long) == 8 ? wide : narrow]; }
typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef int pthread_once_t;
typedef volatile int pthread_spinlock_t;
typedef __OPAQUE(56, 36) pthread_attr_t;
typedef __OPAQUE(40, 24) pthread_mutex_t;
typedef __OPAQUE(48, 48) pthread_cond_t;
typedef __OPAQUE(56, 32) pthread_rwlock_t;
typedef __OPAQUE(8, 8) pthread_rwlockattr_t;
typedef __OPAQUE(32, 20) pthread_barrier_t;
typedef union { int __align; } pthread_mutexattr_t, pthread_condattr_t, pthread_barrierattr_t;`,

  "pthread.h": `#include <bits/pthreadtypes.h>
#include <sched.h>
@ PTHREAD_MUTEX_INITIALIZER={0} PTHREAD_COND_INITIALIZER={0} PTHREAD_RWLOCK_INITIALIZER={0}
@ PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP={1} PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP={2}
@ PTHREAD_ONCE_INIT=0 PTHREAD_BARRIER_SERIAL_THREAD=(-1) PTHREAD_CANCELED=((void*)-1)
enum { PTHREAD_CREATE_JOINABLE, PTHREAD_CREATE_DETACHED };
enum { PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_RECURSIVE, PTHREAD_MUTEX_ERRORCHECK };
enum { PTHREAD_MUTEX_DEFAULT, PTHREAD_MUTEX_RECURSIVE_NP, PTHREAD_MUTEX_ERRORCHECK_NP };
enum { PTHREAD_PROCESS_PRIVATE, PTHREAD_PROCESS_SHARED };
enum { PTHREAD_SCOPE_SYSTEM, PTHREAD_SCOPE_PROCESS };
enum { PTHREAD_CANCEL_ENABLE, PTHREAD_CANCEL_DISABLE };
enum { PTHREAD_CANCEL_DEFERRED, PTHREAD_CANCEL_ASYNCHRONOUS };
void pthread_exit(void *), *pthread_getspecific(pthread_key_t);
pthread_t pthread_self(void);
int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *),
  pthread_join(pthread_t, void **), pthread_detach(pthread_t), pthread_cancel(pthread_t),
  pthread_equal(pthread_t, pthread_t), pthread_once(pthread_once_t *, void (*)(void)),
  pthread_attr_init(pthread_attr_t *), pthread_attr_destroy(pthread_attr_t *),
  pthread_attr_setdetachstate(pthread_attr_t *, int), pthread_attr_setscope(pthread_attr_t *, int),
  pthread_attr_setstacksize(pthread_attr_t *, size_t),
  pthread_mutex_init(pthread_mutex_t *, const pthread_mutexattr_t *),
  pthread_mutex_destroy(pthread_mutex_t *), pthread_mutex_lock(pthread_mutex_t *),
  pthread_mutex_trylock(pthread_mutex_t *), pthread_mutex_unlock(pthread_mutex_t *),
  pthread_mutex_timedlock(pthread_mutex_t *, const struct timespec *),
  pthread_mutexattr_init(pthread_mutexattr_t *), pthread_mutexattr_destroy(pthread_mutexattr_t *),
  pthread_mutexattr_settype(pthread_mutexattr_t *, int),
  pthread_cond_init(pthread_cond_t *, const pthread_condattr_t *),
  pthread_cond_destroy(pthread_cond_t *), pthread_cond_wait(pthread_cond_t *, pthread_mutex_t *),
  pthread_cond_timedwait(pthread_cond_t *, pthread_mutex_t *, const struct timespec *),
  pthread_cond_signal(pthread_cond_t *), pthread_cond_broadcast(pthread_cond_t *),
  pthread_condattr_init(pthread_condattr_t *), pthread_condattr_destroy(pthread_condattr_t *),
  pthread_rwlock_init(pthread_rwlock_t *, const pthread_rwlockattr_t *),
  pthread_rwlock_destroy(pthread_rwlock_t *), pthread_rwlock_unlock(pthread_rwlock_t *),
  pthread_rwlock_rdlock(pthread_rwlock_t *), pthread_rwlock_tryrdlock(pthread_rwlock_t *),
  pthread_rwlock_wrlock(pthread_rwlock_t *), pthread_rwlock_trywrlock(pthread_rwlock_t *),
  pthread_barrier_init(pthread_barrier_t *, const pthread_barrierattr_t *, unsigned),
  pthread_barrier_destroy(pthread_barrier_t *), pthread_barrier_wait(pthread_barrier_t *),
  pthread_spin_init(pthread_spinlock_t *, int), pthread_spin_destroy(pthread_spinlock_t *),
  pthread_spin_lock(pthread_spinlock_t *), pthread_spin_trylock(pthread_spinlock_t *),
  pthread_spin_unlock(pthread_spinlock_t *),
  pthread_key_create(pthread_key_t *, void (*)(void *)), pthread_key_delete(pthread_key_t),
  pthread_setspecific(pthread_key_t, const void *);`,

  "sched.h": `#include <time.h>
@ SCHED_OTHER=0 SCHED_FIFO=1 SCHED_RR=2
typedef int pid_t;
struct sched_param { int sched_priority; };
int sched_yield(void);`,

  "semaphore.h": `#include <sys/types.h>
#include <time.h>
@ SEM_FAILED=((sem_t*)0)
typedef __OPAQUE(32, 16) sem_t;
sem_t *sem_open(const char *, int, ...);
int sem_init(sem_t *, int, unsigned), sem_destroy(sem_t *), sem_wait(sem_t *), sem_trywait(sem_t *),
  sem_timedwait(sem_t *, const struct timespec *), sem_post(sem_t *), sem_getvalue(sem_t *, int *);`,

  "threads.h": `#include <bits/pthreadtypes.h>
#include <time.h>
@ thread_local=_Thread_local ONCE_FLAG_INIT=0 TSS_DTOR_ITERATIONS=4
typedef pthread_t thrd_t;
typedef pthread_mutex_t mtx_t;
typedef pthread_cond_t cnd_t;
typedef pthread_once_t once_flag;
typedef pthread_key_t tss_t;
typedef int (*thrd_start_t)(void *);
typedef void (*tss_dtor_t)(void *);
enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout };
enum { mtx_plain, mtx_recursive, mtx_timed };
thrd_t thrd_current(void);
void thrd_exit(int), thrd_yield(void), call_once(once_flag *, void (*)(void)), mtx_destroy(mtx_t *),
  cnd_destroy(cnd_t *), tss_delete(tss_t), *tss_get(tss_t);
int thrd_create(thrd_t *, thrd_start_t, void *), thrd_join(thrd_t, int *), thrd_detach(thrd_t),
  thrd_equal(thrd_t, thrd_t), thrd_sleep(const struct timespec *, struct timespec *),
  mtx_init(mtx_t *, int), mtx_lock(mtx_t *), mtx_trylock(mtx_t *), mtx_unlock(mtx_t *),
  mtx_timedlock(mtx_t *, const struct timespec *),
  cnd_init(cnd_t *), cnd_signal(cnd_t *), cnd_broadcast(cnd_t *), cnd_wait(cnd_t *, mtx_t *),
  cnd_timedwait(cnd_t *, mtx_t *, const struct timespec *),
  tss_create(tss_t *, tss_dtor_t), tss_set(tss_t, void *);`,

  "stdatomic.h": atomicHeader,
};

function atomicHeader(): string {
  const integers = "char short int long".split(" ").map((name) => `${name} atomic_${name}`);
  const widths = [8, 16, 32, 64].flatMap((bits) => [`int_least${bits}_t`, `int_fast${bits}_t`]);
  const named = [...widths, "intptr_t", "intmax_t"].flatMap((name) => [name, `u${name}`]);
  const types = [
    ...integers,
    ...integers.map((text) => `unsigned ${text.replace("atomic_", "atomic_u")}`),
    ...named.map((name) => `${name} atomic_${name}`),
    "_Bool atomic_bool, atomic_flag",
    "signed char atomic_schar",
    "long long atomic_llong",
    "unsigned long long atomic_ullong",
    "size_t atomic_size_t",
    "__PTRDIFF_TYPE__ atomic_ptrdiff_t",
  ];
  const operations = [
    operation("load", "p", "__atomic_load_n"),
    operation("store", "p, v", "__atomic_store_n"),
    operation("exchange", "p, v", "__atomic_exchange_n"),
    operation("flag_test_and_set", "p", "__atomic_test_and_set"),
    operation("flag_clear", "p", "__atomic_clear"),
    ...["add", "sub", "or", "xor", "and"].map((name) =>
      operation(`fetch_${name}`, "p, v", `__atomic_fetch_${name}`),
    ),
  ];
  return `#include <stdint.h>
typedef enum {
  memory_order_relaxed, memory_order_consume, memory_order_acquire,
  memory_order_release, memory_order_acq_rel, memory_order_seq_cst
} memory_order;
${types.map((text) => `typedef _Atomic ${text};`).join("\n")}
${operations.join("\n")}
${compareExchange("strong", 0)}
${compareExchange("weak", 1)}
@ ATOMIC_VAR_INIT(v)=(v) ATOMIC_FLAG_INIT={0} kill_dependency(v)=(v)
#define atomic_init(p, v) ((void) (*(__typeof__((void) 0, *(p)) *) (p) = (v)))
@ atomic_thread_fence(o)=__atomic_thread_fence(o) atomic_signal_fence(o)=__atomic_signal_fence(o)
@ atomic_is_lock_free(p)=__atomic_is_lock_free(sizeof*(p),p)
@ ATOMIC_BOOL_LOCK_FREE=2 ATOMIC_CHAR_LOCK_FREE=2 ATOMIC_SHORT_LOCK_FREE=2 ATOMIC_INT_LOCK_FREE=2
@ ATOMIC_LONG_LOCK_FREE=2 ATOMIC_LLONG_LOCK_FREE=2 ATOMIC_POINTER_LOCK_FREE=2`;
}

function operation(name: string, operands: string, builtin: string): string {
  return `#define atomic_${name}_explicit(${operands}, order) ${builtin}(${operands}, order)
#define atomic_${name}(${operands}) ${builtin}(${operands}, __ATOMIC_SEQ_CST)`;
}

function compareExchange(strength: string, weak: number): string {
  const name = `atomic_compare_exchange_${strength}`;
  return `#define ${name}_explicit(p, e, v, s, f) __atomic_compare_exchange_n(p, e, v, ${weak}, s, f)
#define ${name}(p, e, v) ${name}_explicit(p, e, v, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)`;
}
