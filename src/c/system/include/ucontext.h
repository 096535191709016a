#pragma once
#include <features.h>
#include <heddle/context.h>

typedef __SIZE_TYPE__ size_t;
typedef __sigset_t sigset_t;

int getcontext(ucontext_t *);
int setcontext(const ucontext_t *);
int swapcontext(ucontext_t *, const ucontext_t *);
void makecontext(ucontext_t *, void (*)(void), int, ...);
