/*
 * Setting a jump is exact as long as none is taken. glibc's clean-up macros rest on one, so their
 * handlers can be pushed and popped, but a thread cannot exit past them.
 */
#include "cleanup.h"
#include "heddle.h"

int setjmp(void *buffer) { return 0; }
int _setjmp(void *buffer) { return 0; }
int sigsetjmp(void *buffer, int saves_mask) { return 0; }
int __sigsetjmp(void *buffer, int saves_mask) { return 0; }

_Noreturn void longjmp(void *buffer, int value) {
  __heddle_unsupported("longjmp is not modelled");
}

_Noreturn void _longjmp(void *buffer, int value) { longjmp(buffer, value); }
_Noreturn void siglongjmp(void *buffer, int value) { longjmp(buffer, value); }

_Noreturn void __pthread_unwind_next(void *buffer) {
  __heddle_unsupported("a thread exits past a clean-up handler from glibc's own <pthread.h>");
}

void __pthread_register_cancel(struct __heddle_cleanup *buffer) {
  __heddle_cleanup_push(buffer, __pthread_unwind_next, 0);
}

void __pthread_unregister_cancel(struct __heddle_cleanup *buffer) {
  __heddle_cleanup_pop(buffer, 0);
}
