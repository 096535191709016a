#include "errors.h"
#include "heap.h"

#if __SIZEOF_POINTER__ == 8
#define TOO_LARGE 0x10000000000
typedef unsigned __int128 product;
#else
#define TOO_LARGE 0x80000000
typedef unsigned long long product;
#endif

int __heddle_allocation_fails(size_t size, int is_refused) {
  if (size < TOO_LARGE && !is_refused) return 0;
  __heddle_errno = ENOMEM;
  return 1;
}

size_t __heddle_array_size(size_t count, size_t size) {
  product total = (product)count * size;
  return total < TOO_LARGE ? total : __SIZE_MAX__;
}

void *malloc(size_t size) {
  return ALLOCATION_FAILS(__HEDDLE_MAY_FAIL_malloc, size) ? 0 : __heddle_allocate(size, 16, 0);
}

void *calloc(size_t count, size_t size) {
  size_t total = __heddle_array_size(count, size);
  return ALLOCATION_FAILS(__HEDDLE_MAY_FAIL_calloc, total) ? 0 : __heddle_allocate(total, 16, 1);
}

void free(void *object) {
  if (object) __heddle_free(object);
}
