/* A function that is not thread-safe writes plain state. Only a race can tell. */
#pragma once

#ifdef __HEDDLE_RACES__
#define WRITE_HIDDEN(state) (void)((state) = 0)
#else
#define WRITE_HIDDEN(state) (void)0
#endif

extern char __heddle_drand48_state;
