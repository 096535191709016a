#pragma once
#include <features.h>
#ifdef __USE_POSIX
#include <heddle/pthread-types.h>
#include <heddle/sigevent.h>
#include <heddle/thread-attributes.h>
#include <heddle/timespec.h>
#endif
#if defined __USE_XOPEN || defined __USE_XOPEN2K8
#include <heddle/context.h>
#endif
#ifdef __USE_GNU
#include <unistd.h>
#endif

typedef int sig_atomic_t;

#define SIGINT 2
#define SIGILL 4
#define SIGABRT 6
#define SIGFPE 8
#define SIGSEGV 11
#define SIGTERM 15
#define SIGHUP 1
#define SIGQUIT 3
#define SIGTRAP 5
#define SIGKILL 9
#define SIGPIPE 13
#define SIGALRM 14
#define SIGIO 29
#define SIGIOT 6
#define SIGCLD 17
#define SIGSTKFLT 16
#define SIGPWR 30
#define SIGBUS 7
#define SIGSYS 31
#define SIGURG 23
#define SIGSTOP 19
#define SIGTSTP 20
#define SIGCONT 18
#define SIGCHLD 17
#define SIGTTIN 21
#define SIGTTOU 22
#define SIGPOLL 29
#define SIGXFSZ 25
#define SIGXCPU 24
#define SIGVTALRM 26
#define SIGPROF 27
#define SIGUSR1 10
#define SIGUSR2 12
#define SIGWINCH 28
#define _NSIG 65
#define SIG_ERR ((__sighandler_t) -1)
#define SIG_DFL ((__sighandler_t) 0)
#define SIG_IGN ((__sighandler_t) 1)
#define SIGRTMIN 34
#define SIGRTMAX 64

__sighandler_t signal(int, __sighandler_t);
int raise(int);

#ifdef __USE_POSIX
typedef __pid_t pid_t;
typedef __uid_t uid_t;
typedef __time_t time_t;
typedef __sigset_t sigset_t;
typedef struct sigevent sigevent_t;
typedef struct {
  int si_signo, si_errno, si_code;
  union {
    int __size[sizeof(long) == 8 ? 28 : 29];
    struct {
      union { struct { __pid_t si_pid; __uid_t si_uid; }; struct { int si_timerid, si_overrun; }; };
      union {
        union sigval si_value;
        int si_int;
        void *si_ptr;
        struct { int si_status; __clock_t si_utime, si_stime; };
      };
    };
    void *si_addr;
    struct { long si_band; int si_fd; };
  };
} siginfo_t;
struct sigaction {
  union { __sighandler_t sa_handler; void (*sa_sigaction)(int, siginfo_t *, void *); };
  __sigset_t sa_mask;
  int sa_flags;
  void (*sa_restorer)(void);
};

#define SI_ASYNCNL (-60)
#define SI_DETHREAD (-7)
#define SI_TKILL (-6)
#define SI_SIGIO (-5)
#define SI_ASYNCIO (-4)
#define SI_MESGQ (-3)
#define SI_TIMER (-2)
#define SI_QUEUE (-1)
#define SI_USER 0
#define SI_KERNEL 128
#define SIGEV_SIGNAL 0
#define SIGEV_NONE 1
#define SIGEV_THREAD 2
#define SIGEV_THREAD_ID 4
#define SA_NOCLDSTOP 1
#define SA_NOCLDWAIT 2
#define SA_SIGINFO 4
#define SIG_BLOCK 0
#define SIG_UNBLOCK 1
#define SIG_SETMASK 2

int kill(__pid_t, int);
int sigemptyset(sigset_t *);
int sigfillset(sigset_t *);
int sigaddset(sigset_t *, int);
int sigdelset(sigset_t *, int);
int sigismember(const sigset_t *, int);
int sigprocmask(int, const sigset_t *, sigset_t *);
int sigsuspend(const sigset_t *);
int sigaction(int, const struct sigaction *, struct sigaction *);
int sigpending(sigset_t *);
int sigwait(const sigset_t *, int *);
int sigwaitinfo(const sigset_t *, siginfo_t *);
int sigtimedwait(const sigset_t *, siginfo_t *, const struct timespec *);
int sigqueue(__pid_t, int, const union sigval );
int pthread_sigmask(int, const __sigset_t *, __sigset_t *);
int pthread_kill(pthread_t, int);
#endif

#if defined __USE_XOPEN || defined __USE_XOPEN2K8
typedef __SIZE_TYPE__ size_t;

#define ILL_ILLOPC 1
#define ILL_ILLOPN 2
#define ILL_ILLADR 3
#define ILL_ILLTRP 4
#define ILL_PRVOPC 5
#define ILL_PRVREG 6
#define ILL_COPROC 7
#define ILL_BADSTK 8
#define ILL_BADIADDR 9
#define FPE_INTDIV 1
#define FPE_INTOVF 2
#define FPE_FLTDIV 3
#define FPE_FLTOVF 4
#define FPE_FLTUND 5
#define FPE_FLTRES 6
#define FPE_FLTINV 7
#define FPE_FLTSUB 8
#define FPE_FLTUNK 14
#define FPE_CONDTRAP 15
#define SEGV_MAPERR 1
#define SEGV_ACCERR 2
#define SEGV_BNDERR 3
#define SEGV_PKUERR 4
#define SEGV_ACCADI 5
#define SEGV_ADIDERR 6
#define SEGV_ADIPERR 7
#define SEGV_MTEAERR 8
#define SEGV_MTESERR 9
#define BUS_ADRALN 1
#define BUS_ADRERR 2
#define BUS_OBJERR 3
#define BUS_MCEERR_AR 4
#define BUS_MCEERR_AO 5
#define CLD_EXITED 1
#define CLD_KILLED 2
#define CLD_DUMPED 3
#define CLD_TRAPPED 4
#define CLD_STOPPED 5
#define CLD_CONTINUED 6
#define POLL_IN 1
#define POLL_OUT 2
#define POLL_MSG 3
#define POLL_ERR 4
#define POLL_PRI 5
#define POLL_HUP 6
#define SA_RESTART 0x10000000
#define SA_NODEFER 0x40000000
#define SA_RESETHAND 0x80000000U
#endif

#if defined __USE_MISC || defined __USE_XOPEN
#define SA_ONSTACK 0x8000000
#define SIGSTKSZ 8192
#define MINSIGSTKSZ 2048
#define SS_ONSTACK 1
#define SS_DISABLE 2

int killpg(__pid_t, int);
int siginterrupt(int, int);
int sigaltstack(const stack_t *, stack_t *);
#endif

#ifdef __USE_XOPEN2K8
void psignal(int, const char *);
void psiginfo(const siginfo_t *, const char *);
#endif

#ifdef __USE_XOPEN
#define TRAP_BRKPT 1
#define TRAP_TRACE 2
#define TRAP_BRANCH 3
#define TRAP_HWBKPT 4
#define TRAP_UNK 5
#define SIG_HOLD ((__sighandler_t) 2)

int sigpause(int);
int sighold(int);
int sigrelse(int);
int sigignore(int);
__sighandler_t sigset(int, __sighandler_t);
#endif

#ifdef __USE_MISC
typedef __sighandler_t sig_t;
typedef union sigval sigval_t;

#define NSIG 65
#define SA_INTERRUPT 0x20000000
#define SA_NOMASK 0x40000000
#define SA_ONESHOT 0x80000000U
#define SA_STACK 0x8000000

__sighandler_t ssignal(int, __sighandler_t);
int gsignal(int);
int sigblock(int);
int sigsetmask(int);
int siggetmask(void);
#endif

#ifdef __USE_GNU
typedef __sighandler_t sighandler_t;

__sighandler_t sysv_signal(int, __sighandler_t);
int sigisemptyset(const sigset_t *);
int sigandset(sigset_t *, const sigset_t *, const sigset_t *);
int sigorset(sigset_t *, const sigset_t *, const sigset_t *);
int pthread_sigqueue(pthread_t, int, const union sigval );
int tgkill(__pid_t, __pid_t, int);

#ifndef __LP64__
#define X86_FXSR_MAGIC 0
#endif
#endif
