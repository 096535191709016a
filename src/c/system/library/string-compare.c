/* Comparing strings and memory, in the "C" locale. */
#include "ranges.h"
#include "text.h"

int __heddle_order(unsigned char one, unsigned char other) {
  if (one == other) return 0;
  return one < other ? __heddle_input(-INT_MAX, -1) : __heddle_input(1, INT_MAX);
}

static unsigned char folded(unsigned char letter, int ignores_case) {
  return ignores_case && letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static int compare(const char *one, const char *other, size_t most, int ignores_case) {
  if (is_unknown(one) && is_unknown(other)) {
    return __heddle_approximate(-INT_MAX, INT_MAX, "text from outside the program is not known");
  }
  for (size_t i = 0; i < most; i++) {
    unsigned char left = folded(one[i], ignores_case), right = folded(other[i], ignores_case);
    if (left != right) return __heddle_order(left, right);
    if (!left) break;
  }
  return 0;
}

int strcmp(const char *one, const char *other) {
  return compare(one, other, SIZE_MAX, 0);
}

int strncmp(const char *one, const char *other, size_t most) {
  return compare(one, other, most, 0);
}

int strcasecmp(const char *one, const char *other) {
  return compare(one, other, SIZE_MAX, 1);
}

int strncasecmp(const char *one, const char *other, size_t most) {
  return compare(one, other, most, 1);
}

int strcoll(const char *one, const char *other) {
  return strcmp(one, other);
}

/* It may read on past the first difference. */
int memcmp(const void *one, const void *other, size_t size) {
  READ_BYTES(one, size);
  READ_BYTES(other, size);
  for (size_t i = 0; i < size; i++) {
    unsigned char left = ((const unsigned char *)one)[i], right = ((const unsigned char *)other)[i];
    if (left != right) return __heddle_order(left, right);
  }
  return 0;
}

int bcmp(const void *one, const void *other, size_t size) {
  return memcmp(one, other, size);
}
