/* Anonymous mappings, each of which is one object of whole pages. */
#include "errors.h"
#include "heap.h"

enum { PAGE = 4096, READ_AND_WRITE = 3, MADV_DONTNEED = 4, MADV_HUGEPAGE = 14, MADV_DODUMP = 17 };
enum { SHARING = 3, MAP_FIXED = 0x10, MAP_ANONYMOUS = 0x20, MAP_FIXED_NOREPLACE = 0x100000 };

#define MAP_FAILED ((void *)-1)

static size_t in_whole_pages(size_t size) {
  return (size + PAGE - 1) / PAGE * PAGE;
}

void *mmap(void *hint, size_t size, int protection, int flags, int descriptor, long offset) {
  int placing = flags & (MAP_ANONYMOUS | MAP_FIXED | MAP_FIXED_NOREPLACE);
  if (placing != MAP_ANONYMOUS || (protection & READ_AND_WRITE) != READ_AND_WRITE) {
    __heddle_unsupported("mmap is modelled only for new anonymous memory that can be written");
  }
  if (size && ALLOCATION_FAILS(__HEDDLE_MAY_FAIL_mmap, size)) return MAP_FAILED;
  if (!size || !(flags & SHARING)) {
    __heddle_errno = EINVAL;
    return MAP_FAILED;
  }
  return __heddle_allocate(in_whole_pages(size), PAGE, 1);
}

int munmap(void *start, size_t size) {
  if (!size || (size_t)start % PAGE) return __heddle_report(EINVAL);
  __heddle_note("munmap is given the start of a mapping");
  if (in_whole_pages(size) != __heddle_size(start)) {
    __heddle_unsupported("munmap is modelled only for a whole mapping");
  }
  __heddle_free(start);
  return 0;
}

int madvise(void *start, size_t size, int advice) {
  if (advice >= MADV_DONTNEED && (advice < MADV_HUGEPAGE || advice > MADV_DODUMP)) {
    __heddle_unsupported("madvise is modelled only for advice that keeps the contents");
  }
  return __heddle_report((size_t)start % PAGE || advice < 0 ? EINVAL : 0);
}
