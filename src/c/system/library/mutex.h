/* A pthread_mutex_t, with its kind where glibc's static initialisers put it. */
#pragma once
#include "errors.h"
#include "heddle.h"

enum { NORMAL, RECURSIVE, ERROR_CHECKING, ADAPTIVE };
enum { DESTROYED = -1 };

struct mutex {
  int holder; /* 0, a handle, or DESTROYED */
  int depth;  /* how often the holder has locked it again */
  int unused[sizeof(long) / sizeof(int)];
  int kind;
};

/* Where the mutex is taken, this returns `refusal`, or waits if that is 0. */
int __heddle_lock(struct mutex *mutex, int refusal);
int __heddle_unlock(struct mutex *mutex);
