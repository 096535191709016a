/* Linux's error numbers. */
#pragma once

enum { EPERM = 1, EINTR = 4, EAGAIN = 11, ENOMEM = 12, EACCES = 13, EBUSY = 16 };
enum { EINVAL = 22, EDOM = 33, ERANGE = 34, EDEADLK = 35, EOVERFLOW = 75, ENOTSUP = 95 };
enum { ENOSPC = 28, ETIMEDOUT = 110 };

extern _Thread_local int __heddle_errno;

/* Turns an error number, or 0, into the result of a function that reports through errno. */
int __heddle_report(int error);
