/* A pthread_cond_t. Its sleepers are the threads that are parked on it. */
#pragma once
#include "mutex.h"

struct condition {
  int is_destroyed;
};

/* A timed wait never blocks on the signal, but it may take one that another thread needs. */
int __heddle_condition_wait(struct condition *condition, struct mutex *mutex, int is_timed);
