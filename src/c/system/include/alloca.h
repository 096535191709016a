#pragma once
#include <features.h>

typedef __SIZE_TYPE__ size_t;

#define alloca(size) __builtin_alloca(size)

void *alloca(size_t);
