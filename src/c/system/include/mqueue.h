#pragma once
#include <features.h>
#include <fcntl.h>
#include <heddle/thread-attributes.h>
#include <heddle/timespec.h>
#include <sys/types.h>
#ifdef __USE_POSIX
#include <heddle/sigevent.h>
#endif

typedef struct sigevent sigevent_t;
typedef int mqd_t;
struct mq_attr { long mq_flags, mq_maxmsg, mq_msgsize, mq_curmsgs, __spare[4]; };

mqd_t mq_open(const char *, int, ...);
int mq_close(mqd_t);
int mq_getattr(mqd_t, struct mq_attr *);
int mq_setattr(mqd_t, const struct mq_attr *, struct mq_attr *);
int mq_unlink(const char *);
int mq_notify(mqd_t, const struct sigevent *);
ssize_t mq_receive(mqd_t, char *, size_t, unsigned *);
int mq_send(mqd_t, const char *, size_t, unsigned);

#ifdef __USE_POSIX
ssize_t mq_timedreceive(mqd_t, char *, size_t, unsigned *, const struct timespec *);
int mq_timedsend(mqd_t, const char *, size_t, unsigned, const struct timespec *);
#endif
