#pragma once
#include <features.h>

struct __jmp_buf_tag {
  long __registers[sizeof(long) == 8 ? 8 : 6];
  int __masked;
  __sigset_t __mask;
};
typedef struct __jmp_buf_tag jmp_buf[1];

#define setjmp(buffer) setjmp(buffer)

int setjmp(struct __jmp_buf_tag *);
int _setjmp(struct __jmp_buf_tag *);
_Noreturn void longjmp(struct __jmp_buf_tag *, int);

#ifdef __USE_POSIX
typedef struct __jmp_buf_tag sigjmp_buf[1];
int __sigsetjmp(struct __jmp_buf_tag *, int);

#define sigsetjmp(buffer, masked) __sigsetjmp(buffer, masked)

_Noreturn void siglongjmp(struct __jmp_buf_tag *, int);
#endif

#if defined __USE_MISC || defined __USE_XOPEN
_Noreturn void _longjmp(struct __jmp_buf_tag *, int);
#endif
