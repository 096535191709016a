#pragma once
#include <features.h>
#include <heddle/thread-attributes.h>
#include <heddle/timespec.h>
#include <sys/types.h>
#include <heddle/sigevent.h>

typedef struct sigevent sigevent_t;
struct aiocb {
  int aio_fildes, aio_lio_opcode, aio_reqprio;
  volatile void *aio_buf;
  size_t aio_nbytes;
  struct sigevent aio_sigevent;
  int __private[sizeof(long) == 8 ? 8 : 5];
  __off_t aio_offset;
  char __spare[40 - sizeof(__off_t)];
};

#define SIGEV_SIGNAL 0
#define SIGEV_NONE 1
#define SIGEV_THREAD 2
#define SIGEV_THREAD_ID 4
#define AIO_CANCELED 0
#define AIO_NOTCANCELED 1
#define AIO_ALLDONE 2
#define LIO_READ 0
#define LIO_WRITE 1
#define LIO_NOP 2
#define LIO_WAIT 0
#define LIO_NOWAIT 1

int aio_read(struct aiocb *);
int aio_write(struct aiocb *);
int lio_listio(int, struct aiocb *const *, int, struct sigevent *);
int aio_error(const struct aiocb *);
__ssize_t aio_return(struct aiocb *);
int aio_cancel(int, struct aiocb *);
int aio_suspend(const struct aiocb *const *, int, const struct timespec *);
int aio_fsync(int, struct aiocb *);
