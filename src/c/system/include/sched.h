#pragma once
#include <features.h>
#include <heddle/timespec.h>

typedef __SIZE_TYPE__ size_t;
typedef __pid_t pid_t;
typedef __time_t time_t;
struct sched_param { int sched_priority; };
typedef struct { unsigned long __bits[128 / sizeof(long)]; } cpu_set_t;

#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2
#define NULL ((void *) 0)
#define sched_priority sched_priority

int sched_setparam(__pid_t, const struct sched_param *);
int sched_getparam(__pid_t, struct sched_param *);
int sched_setscheduler(__pid_t, int, const struct sched_param *);
int sched_getscheduler(__pid_t);
int sched_yield(void);
int sched_get_priority_max(int);
int sched_get_priority_min(int);
int sched_rr_get_interval(__pid_t, struct timespec *);

#ifdef __USE_GNU
#define SCHED_BATCH 3
#define SCHED_ISO 4
#define SCHED_IDLE 5
#define SCHED_DEADLINE 6
#define SCHED_RESET_ON_FORK 0x40000000
#define CSIGNAL 0xff
#define CLONE_VM 0x100
#define CLONE_FS 0x200
#define CLONE_FILES 0x400
#define CLONE_SIGHAND 0x800
#define CLONE_PIDFD 0x1000
#define CLONE_PTRACE 0x2000
#define CLONE_VFORK 0x4000
#define CLONE_PARENT 0x8000
#define CLONE_THREAD 0x10000
#define CLONE_NEWNS 0x20000
#define CLONE_SYSVSEM 0x40000
#define CLONE_SETTLS 0x80000
#define CLONE_PARENT_SETTID 0x100000
#define CLONE_CHILD_CLEARTID 0x200000
#define CLONE_DETACHED 0x400000
#define CLONE_UNTRACED 0x800000
#define CLONE_CHILD_SETTID 0x1000000
#define CLONE_NEWCGROUP 0x2000000
#define CLONE_NEWUTS 0x4000000
#define CLONE_NEWIPC 0x8000000
#define CLONE_NEWUSER 0x10000000
#define CLONE_NEWPID 0x20000000
#define CLONE_NEWNET 0x40000000
#define CLONE_IO 0x80000000U
#define CLONE_NEWTIME 0x80
#define CPU_SETSIZE 1024
#define CPU_ZERO_S(size, set) ((void) __builtin_memset(set, 0, size))
#define CPU_SET_S(cpu, size, set) \
  ({ size_t __cpu = (cpu); \
    __cpu / 8 < (size) ? (set)->__bits[__WORD_OF(__cpu)] |= __BIT_OF(__cpu) : 0; })
#define CPU_CLR_S(cpu, size, set) \
  ({ size_t __cpu = (cpu); \
    __cpu / 8 < (size) ? (set)->__bits[__WORD_OF(__cpu)] &= ~__BIT_OF(__cpu) : 0; })
#define CPU_ISSET_S(cpu, size, set) \
  ({ size_t __cpu = (cpu); \
    __cpu / 8 < (size) && (set)->__bits[__WORD_OF(__cpu)] & __BIT_OF(__cpu); })
#define CPU_COUNT_S(size, set) ({ \
  const cpu_set_t *__set = (set); \
  int __count = 0; \
  for (size_t __at = (size) / sizeof(long); __at > 0; __at--) \
    __count += __builtin_popcountl(__set->__bits[__at - 1]); \
  __count; \
})
#define CPU_EQUAL_S(size, a, b) (__builtin_memcmp(a, b, size) == 0)
#define CPU_AND_S(size, to, a, b) __CPU_OP_S(size, to, a, b, &)
#define CPU_OR_S(size, to, a, b) __CPU_OP_S(size, to, a, b, |)
#define CPU_XOR_S(size, to, a, b) __CPU_OP_S(size, to, a, b, ^)
#define __CPU_OP_S(size, to, a, b, operator) ({ \
  cpu_set_t *__to = (to); \
  const cpu_set_t *__a = (a), *__b = (b); \
  for (size_t __at = 0, __end = (size) / sizeof(long); __at < __end; __at++) \
    __to->__bits[__at] = __a->__bits[__at] operator __b->__bits[__at]; \
  __to; \
})
#define CPU_ZERO(set) CPU_ZERO_S(sizeof(cpu_set_t), set)
#define CPU_SET(cpu, set) CPU_SET_S(cpu, sizeof(cpu_set_t), set)
#define CPU_CLR(cpu, set) CPU_CLR_S(cpu, sizeof(cpu_set_t), set)
#define CPU_ISSET(cpu, set) CPU_ISSET_S(cpu, sizeof(cpu_set_t), set)
#define CPU_COUNT(set) CPU_COUNT_S(sizeof(cpu_set_t), set)
#define CPU_EQUAL(a, b) CPU_EQUAL_S(sizeof(cpu_set_t), a, b)
#define CPU_AND(to, a, b) CPU_AND_S(sizeof(cpu_set_t), to, a, b)
#define CPU_OR(to, a, b) CPU_OR_S(sizeof(cpu_set_t), to, a, b)
#define CPU_XOR(to, a, b) CPU_XOR_S(sizeof(cpu_set_t), to, a, b)
#define CPU_ALLOC_SIZE(count) (__WORD_OF((count) + 8 * sizeof(long) - 1) * sizeof(long))
#define CPU_ALLOC(count) ((cpu_set_t *) __builtin_malloc(CPU_ALLOC_SIZE(count)))
#define CPU_FREE(set) __builtin_free(set)

int clone(int (*)(void *), void *, int, void *, ...);
int unshare(int);
int sched_getcpu(void);
int getcpu(unsigned *, unsigned *);
int setns(int, int);
int sched_setaffinity(__pid_t, size_t, const cpu_set_t *);
int sched_getaffinity(__pid_t, size_t, cpu_set_t *);
#endif
