#pragma once
#include <features.h>
#include <heddle/timeval.h>
#ifdef __USE_POSIX
#include <heddle/timespec.h>
#endif

typedef __time_t time_t;
typedef __suseconds_t suseconds_t;
typedef __sigset_t sigset_t;
typedef struct { long fds_bits[128 / sizeof(long)]; } fd_set;

#define FD_SETSIZE 1024
#define FD_ZERO(set) ((void) __builtin_memset(set, 0, sizeof(fd_set)))
#define FD_SET(fd, set) ((void) ((set)->fds_bits[__WORD_OF(fd)] |= (long) __BIT_OF(fd)))
#define FD_CLR(fd, set) ((void) ((set)->fds_bits[__WORD_OF(fd)] &= (long) ~__BIT_OF(fd)))
#define FD_ISSET(fd, set) (((set)->fds_bits[__WORD_OF(fd)] & __BIT_OF(fd)) != 0)

int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);

#ifdef __USE_POSIX
int pselect(int, fd_set *, fd_set *, fd_set *, const struct timespec *, const __sigset_t *);
#endif

#ifdef __USE_MISC
typedef long fd_mask;

#ifdef __LP64__
#define NFDBITS 64
#else
#define NFDBITS 32
#endif
#endif
