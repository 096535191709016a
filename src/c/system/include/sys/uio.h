#pragma once
#include <features.h>
#include <heddle/iovec.h>
#include <sys/types.h>

#define UIO_MAXIOV 1024

ssize_t readv(int, const struct iovec *, int);
ssize_t writev(int, const struct iovec *, int);

#ifdef __USE_MISC
ssize_t preadv(int, const struct iovec *, int, __off_t);
ssize_t pwritev(int, const struct iovec *, int, __off_t);
#endif

#ifdef __USE_GNU
#define RWF_HIPRI 1
#define RWF_DSYNC 2
#define RWF_SYNC 4
#define RWF_NOWAIT 8
#define RWF_APPEND 0x10
#define RWF_NOAPPEND 0x20

ssize_t preadv2(int, const struct iovec *, int, __off_t, int);
ssize_t pwritev2(int, const struct iovec *, int, __off_t, int);
ssize_t preadv64v2(int, const struct iovec *, int, __off64_t, int);
ssize_t pwritev64v2(int, const struct iovec *, int, __off64_t, int);
ssize_t process_vm_readv(pid_t, const struct iovec *, unsigned long, const struct iovec *,
  unsigned long, unsigned long);
ssize_t process_vm_writev(pid_t, const struct iovec *, unsigned long, const struct iovec *,
  unsigned long, unsigned long);
#endif
