#pragma once
#include <features.h>
#ifdef __USE_GNU
#include <heddle/timespec.h>
#endif

typedef unsigned long nfds_t;
struct pollfd { int fd; short events, revents; };

#define POLLIN 1
#define POLLPRI 2
#define POLLOUT 4
#define POLLERR 8
#define POLLHUP 0x10
#define POLLNVAL 0x20

int poll(struct pollfd *, nfds_t, int);

#if defined __USE_XOPEN || defined __USE_XOPEN2K8
#define POLLRDNORM 0x40
#define POLLRDBAND 0x80
#define POLLWRNORM 0x100
#define POLLWRBAND 0x200
#endif

#ifdef __USE_GNU
typedef __time_t time_t;

#define POLLMSG 0x400
#define POLLREMOVE 0x1000
#define POLLRDHUP 0x2000

int ppoll(struct pollfd *, nfds_t, const struct timespec *, const __sigset_t *);
#endif
