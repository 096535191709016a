/* Copying strings. */
#include "heap.h"
#include "text.h"

/* Copies `length` characters and ends the string. Returns its end. */
static char *place(char *to, const char *from, size_t length) {
  memcpy(to, from, length);
  to[length] = 0;
  return to + length;
}

char *stpcpy(char *to, const char *from) {
  return place(to, from, strlen(from));
}

char *strcpy(char *to, const char *from) {
  stpcpy(to, from);
  return to;
}

char *stpncpy(char *to, const char *from, size_t size) {
  size_t length = strnlen(from, size);
  memcpy(to, from, length);
  if (length < size) __heddle_fill(to + length, 0, size - length);
  return to + length;
}

char *strncpy(char *to, const char *from, size_t size) {
  stpncpy(to, from, size);
  return to;
}

char *strcat(char *to, const char *from) {
  stpcpy(to + strlen(to), from);
  return to;
}

char *strncat(char *to, const char *from, size_t most) {
  place(to + strlen(to), from, strnlen(from, most));
  return to;
}

size_t strlcpy(char *to, const char *from, size_t size) {
  size_t length = strlen(from);
  if (size) place(to, from, length < size ? length : size - 1);
  return length;
}

size_t strlcat(char *to, const char *from, size_t size) {
  size_t held = strnlen(to, size);
  return held + strlcpy(to + held, from, size - held);
}

size_t strxfrm(char *to, const char *from, size_t size) {
  return strlcpy(to, from, size);
}

static char *duplicate(const char *text, size_t length, int is_refused) {
  char *copy = __heddle_allocation_fails(0, is_refused) ? 0 : malloc(length + 1);
  if (copy) place(copy, text, length);
  return copy;
}

char *strdup(const char *text) {
  return duplicate(text, strlen(text), FAILS(__HEDDLE_MAY_FAIL_strdup));
}

char *strndup(const char *text, size_t most) {
  return duplicate(text, strnlen(text, most), FAILS(__HEDDLE_MAY_FAIL_strndup));
}

void *memccpy(void *to, const void *from, int last, size_t size) {
  unsigned char *target = to;
  for (const unsigned char *source = from; size > 0; size--) {
    if ((*target++ = *source++) == (unsigned char)last) return target;
  }
  return 0;
}
