/* The saved state of a thread. */
#pragma once

typedef __SIZE_TYPE__ size_t;

typedef struct { void *ss_sp; int ss_flags; size_t ss_size; } stack_t;
typedef __PTRDIFF_TYPE__ greg_t;
typedef greg_t gregset_t[sizeof(long) == 8 ? 23 : 19];
typedef struct {
  gregset_t gregs;
  void *fpregs;
  long __rest[sizeof(long) == 8 ? 8 : 2];
} mcontext_t;
typedef struct ucontext_t {
  unsigned long uc_flags;
  struct ucontext_t *uc_link;
  stack_t uc_stack;
  mcontext_t uc_mcontext;
  __sigset_t uc_sigmask;
  long __saved[sizeof(long) == 8 ? 68 : 32];
} ucontext_t;

#ifdef __USE_MISC
#ifdef __LP64__
#define NGREG 23
#else
#define NGREG 19
#endif
#endif

#ifdef __USE_GNU
#ifdef __LP64__
#define REG_R8 0
#define REG_R9 1
#define REG_R10 2
#define REG_R11 3
#define REG_R12 4
#define REG_R13 5
#define REG_R14 6
#define REG_R15 7
#define REG_RDI 8
#define REG_RSI 9
#define REG_RBP 10
#define REG_RBX 11
#define REG_RDX 12
#define REG_RAX 13
#define REG_RCX 14
#define REG_RSP 15
#define REG_RIP 16
#define REG_EFL 17
#define REG_CSGSFS 18
#define REG_ERR 19
#define REG_TRAPNO 20
#define REG_OLDMASK 21
#define REG_CR2 22
#else
#define REG_EFL 16
#define REG_ERR 13
#define REG_TRAPNO 12
#define REG_GS 0
#define REG_FS 1
#define REG_ES 2
#define REG_DS 3
#define REG_EDI 4
#define REG_ESI 5
#define REG_EBP 6
#define REG_ESP 7
#define REG_EBX 8
#define REG_EDX 9
#define REG_ECX 10
#define REG_EAX 11
#define REG_EIP 14
#define REG_CS 15
#define REG_UESP 17
#define REG_SS 18
#endif
#endif
