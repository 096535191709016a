/* The allocator, which a program can replace. */
#pragma once
#include "heddle.h"

void *malloc(size_t size);
void *realloc(void *old, size_t size);
void free(void *object);

/* Whether an allocation fails, in which case errno is set. Each allocating function asks once. */
int __heddle_allocation_fails(size_t size);

/* The size of an array, or the largest size if that would overflow. */
size_t __heddle_array_size(size_t count, size_t size);
