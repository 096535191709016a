#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

int main(void) {
  size_t huge = SIZE_MAX / 2 + 1;
  int *p = calloc(2, sizeof *p);
  p[1] = 5;
  p = realloc(p, 3 * sizeof *p);
  assert(p[0] == 0 && p[1] == 5);
  assert(!malloc(huge) && errno == ENOMEM && !calloc(huge, 2) && !reallocarray(p, 2, huge));
  assert(p[1] == 5 && !realloc(p, 0));
  free(0);

  void *aligned;
  assert(posix_memalign(&aligned, 24, 8) == EINVAL && posix_memalign(&aligned, 2, 8) == EINVAL);
  assert(!posix_memalign(&aligned, 64, 8) && (uintptr_t)aligned % 64 == 0);
  free(aligned);
  assert((uintptr_t)aligned_alloc(1024, 1024) % 1024 == 0);

  char *page = mmap(0, 10, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  assert(page != MAP_FAILED && !page[4095] && !munmap(page, 10));
}
