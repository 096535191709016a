#pragma once
#include <features.h>
#include <heddle/wait-status.h>
#if defined __USE_XOPEN || defined __USE_XOPEN2K8
#include <signal.h>
#endif

struct rusage;
typedef __pid_t pid_t;

__pid_t wait(int *);
__pid_t waitpid(__pid_t, int *, int);

#if defined __USE_XOPEN || defined __USE_XOPEN2K8
typedef __id_t id_t;
typedef enum { P_ALL, P_PID, P_PGID, P_PIDFD } idtype_t;

int waitid(idtype_t, __id_t, siginfo_t *, int);
#endif

#ifdef __USE_MISC
#define WCOREFLAG 0x80
#define WAIT_ANY (-1)
#define WAIT_MYPGRP 0
#define WCOREDUMP(status) ((status) & 0x80)

__pid_t wait3(int *, int, struct rusage *);
__pid_t wait4(__pid_t, int *, int, struct rusage *);
#endif
