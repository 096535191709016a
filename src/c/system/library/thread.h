/* Threads. A pthread_t is the thread's handle. */
#pragma once
#include "heddle.h"

typedef unsigned long pthread_t;

enum { MAIN_THREAD = 1 };

/* The start of a pthread_attr_t. */
struct thread_attributes {
  int is_destroyed;
  int is_detached;
  size_t stack_size, guard_size;
  int is_explicit, policy, priority;
};

int pthread_create(pthread_t *, const struct thread_attributes *, void *(*)(void *), void *);
int pthread_join(pthread_t thread, void **result);
_Noreturn void pthread_exit(void *result);

/* Runs the destructors of the thread's keys, and ends it. */
_Noreturn void __heddle_end_thread(void *result);

/* Asking whether a thread has finished is undefined if there is no such thread. */
#ifdef __HEDDLE_MISUSE__
#define REQUIRE_THREAD(handle) __heddle_finished(handle)
#else
#define REQUIRE_THREAD(handle) (void)0
#endif
