/* The allocator, which a program can replace. */
#pragma once
#include "may-fail.h"

void *malloc(size_t size);
void *realloc(void *old, size_t size);
void free(void *object);

/* Whether an allocation fails, by its size or because it `is_refused`. If so, errno is set. */
int __heddle_allocation_fails(size_t size, int is_refused);

#if defined __HEDDLE_MAY_FAIL_malloc || defined __HEDDLE_MAY_FAIL_calloc ||             \
    defined __HEDDLE_MAY_FAIL_realloc || defined __HEDDLE_MAY_FAIL_aligned_alloc ||     \
    defined __HEDDLE_MAY_FAIL_posix_memalign || defined __HEDDLE_MAY_FAIL_memalign ||   \
    defined __HEDDLE_MAY_FAIL_strdup || defined __HEDDLE_MAY_FAIL_strndup ||            \
    defined __HEDDLE_MAY_FAIL_asprintf || defined __HEDDLE_MAY_FAIL_mmap
#define ALLOCATION_SUCCEEDS "allocation fails only in the calls that --may-fail names"
#else
#define ALLOCATION_SUCCEEDS "allocation does not fail"
#endif

#define ALLOCATION_FAILS(option, size) \
  __heddle_allocation_fails(size, FAILS_OR_NOTE(option, ALLOCATION_SUCCEEDS))

/* The size of an array, or the largest size if that would overflow. */
size_t __heddle_array_size(size_t count, size_t size);
