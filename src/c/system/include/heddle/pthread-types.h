/* The types of threads. The library knows where the kind of a mutex lies, and no other member. */
#pragma once
#include <heddle/thread-attributes.h>

#ifdef __LP64__
struct __pthread_mutex_s {
  int __lock;
  unsigned __count;
  int __owner, __nusers, __kind, __spare[5];
};
#else
struct __pthread_mutex_s { int __lock; unsigned __count; int __owner, __kind, __nusers, __spare; };
#endif

typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef int pthread_once_t;
typedef union { struct __pthread_mutex_s __data; long __align; } pthread_mutex_t;
typedef union { char __size[48]; long long __align; } pthread_cond_t;
typedef union { int __align; } pthread_mutexattr_t;
typedef union { int __align; } pthread_condattr_t;

#ifdef __USE_POSIX
typedef volatile int pthread_spinlock_t;
typedef union { char __size[sizeof(long) == 8 ? 56 : 32]; long __align; } pthread_rwlock_t;
typedef union { char __size[sizeof(long) == 8 ? 32 : 20]; long __align; } pthread_barrier_t;
typedef union { char __size[8]; long __align; } pthread_rwlockattr_t;
typedef union { int __align; } pthread_barrierattr_t;
#endif
