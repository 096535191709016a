#include "text.h"

size_t strlen(const char *text) {
  if (is_unknown(text)) return unknown_length();
  size_t length = 0;
  while (text[length]) length++;
  return length;
}

size_t strnlen(const char *text, size_t most) {
  size_t length = 0;
  if (is_unknown(text)) length = unknown_length();
  else while (length < most && text[length]) length++;
  return length < most ? length : most;
}
