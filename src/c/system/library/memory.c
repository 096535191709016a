/* Copying and filling memory. */
#include "heddle.h"

void *memmove(void *to, const void *from, size_t size) {
  __heddle_copy(to, from, size);
  return to;
}

void *memcpy(void *to, const void *from, size_t size) {
  const char *target = to, *source = from;
  if (target < source + size && source < target + size) {
    __heddle_fail("undefined", "gives memcpy regions that overlap");
  }
  __heddle_copy(to, from, size);
  return to;
}

void *mempcpy(void *to, const void *from, size_t size) {
  return (char *)memcpy(to, from, size) + size;
}

void *memset(void *to, int byte, size_t size) {
  __heddle_fill(to, byte, size);
  return to;
}

void bcopy(const void *from, void *to, size_t size) {
  __heddle_copy(to, from, size);
}

void bzero(void *to, size_t size) {
  __heddle_fill(to, 0, size);
}

void explicit_bzero(void *to, size_t size) {
  __heddle_fill(to, 0, size);
}
