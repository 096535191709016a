/* Allocation with a given alignment. */
#include "errors.h"
#include "heap.h"

enum { PAGE = 4096 };

/* The primitive takes a constant alignment, so the one asked for is rounded up to one of three. */
static void *allocate(size_t align, size_t size) {
  if (align > PAGE) __heddle_unsupported("an alignment of more than 4096 bytes is not modelled");
  if (align <= 16) return __heddle_allocate(size, 16, 0);
  if (align <= 128) return __heddle_allocate(size, 128, 0);
  return __heddle_allocate(size, PAGE, 0);
}

void *memalign(size_t align, size_t size) {
  return ALLOCATION_FAILS(__HEDDLE_MAY_FAIL_memalign, size) ? 0 : allocate(align, size);
}

void *aligned_alloc(size_t align, size_t size) {
  return ALLOCATION_FAILS(__HEDDLE_MAY_FAIL_aligned_alloc, size) ? 0 : allocate(align, size);
}

void *valloc(size_t size) {
  return memalign(PAGE, size);
}

int posix_memalign(void **result, size_t align, size_t size) {
  if (align < sizeof(void *) || align & (align - 1)) return EINVAL;
  if (ALLOCATION_FAILS(__HEDDLE_MAY_FAIL_posix_memalign, size)) return ENOMEM;
  *result = allocate(align, size);
  return 0;
}
