/* Allocation with a given alignment. */
#include "errors.h"
#include "heap.h"

enum { PAGE = 4096 };

/* The primitive takes a constant alignment, so the one asked for is rounded up to one of three. */
void *memalign(size_t align, size_t size) {
  if (align > PAGE) __heddle_unsupported("an alignment of more than 4096 bytes is not modelled");
  if (__heddle_allocation_fails(size)) return 0;
  if (align <= 16) return __heddle_allocate(size, 16, 0);
  if (align <= 128) return __heddle_allocate(size, 128, 0);
  return __heddle_allocate(size, PAGE, 0);
}

void *aligned_alloc(size_t align, size_t size) {
  return memalign(align, size);
}

void *valloc(size_t size) {
  return memalign(PAGE, size);
}

int posix_memalign(void **result, size_t align, size_t size) {
  if (align < sizeof(void *) || align & (align - 1)) return EINVAL;
  void *object = memalign(align, size);
  if (!object) return ENOMEM;
  *result = object;
  return 0;
}
