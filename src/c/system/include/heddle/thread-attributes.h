/* The attributes of a thread, which <signal.h> needs before the other types of threads. */
#pragma once

typedef union pthread_attr_t {
  char __size[sizeof(long) == 8 ? 56 : 36];
  long __align;
} pthread_attr_t;
