#include "heap.h"

/* The object always moves. As in glibc, a size of zero only frees it. */
void *realloc(void *old, size_t size) {
  if (old && !size) {
    __heddle_free(old);
    return 0;
  }
  if (ALLOCATION_FAILS(__HEDDLE_MAY_FAIL_realloc, size)) return 0;
  void *moved = __heddle_allocate(size, 16, 0);
  if (old) {
    size_t held = __heddle_size(old);
    __heddle_copy(moved, old, held < size ? held : size);
    __heddle_free(old);
  }
  return moved;
}

void *reallocarray(void *old, size_t count, size_t size) {
  return realloc(old, __heddle_array_size(count, size));
}

size_t malloc_usable_size(void *object) {
  if (!object) return 0;
  return __heddle_size(object) + __heddle_approximate(0, 4096, "spare room is not modelled");
}
