/* How a process is told of an event. */
#pragma once

union sigval { int sival_int; void *sival_ptr; };
struct sigevent {
  union sigval sigev_value;
  int sigev_signo, sigev_notify;
  union {
    int _pad[sizeof(long) == 8 ? 12 : 13];
    __pid_t _tid;
    struct { void (*_function)(union sigval); union pthread_attr_t *_attribute; } _sigev_thread;
  } _sigev_un;
};

#define sigev_notify_function _sigev_un._sigev_thread._function
#define sigev_notify_attributes _sigev_un._sigev_thread._attribute
