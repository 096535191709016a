/* Sorting and searching arrays. */
#include "heddle.h"

typedef int (*comparison)(const void *, const void *);
typedef int (*comparison_with_context)(const void *, const void *, void *);

/* It goes through a buffer of one word where it can, so that pointers are moved whole. */
static void swap(char *one, char *other, size_t size) {
  size_t step = size % sizeof(long) == 0 ? sizeof(long) : size % 4 == 0 ? 4 : 1;
  for (size_t at = 0; at < size; at += step) {
    long held;
    __heddle_copy(&held, one + at, step);
    __heddle_copy(one + at, other + at, step);
    __heddle_copy(other + at, &held, step);
  }
}

/* An insertion sort. Like glibc's merge sort it is stable, so the two give the same array. */
void qsort_r(void *base, size_t count, size_t size, comparison_with_context compare,
             void *context) {
  for (size_t sorted = 1; sorted < count; sorted++) {
    char *at = (char *)base + sorted * size;
    for (; at != base && compare(at - size, at, context) > 0; at -= size) swap(at - size, at, size);
  }
}

static int without_context(const void *one, const void *other, void *compare) {
  return ((comparison)compare)(one, other);
}

void qsort(void *base, size_t count, size_t size, comparison compare) {
  qsort_r(base, count, size, without_context, compare);
}

void *bsearch(const void *key, const void *base, size_t count, size_t size, comparison compare) {
  for (size_t low = 0, high = count; low < high;) {
    size_t middle = low + (high - low) / 2;
    char *element = (char *)base + middle * size;
    int order = compare(key, element);
    if (order == 0) return element;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return 0;
}
