/* Searching strings and memory. */
#include "text.h"

int memcmp(const void *one, const void *other, size_t size);
int strncasecmp(const char *one, const char *other, size_t most);

/* What a search of unknown text finds: nothing, or some place in it. */
static char *unknown_place(const char *text) {
  return unknown_length() ? (char *)text + unknown_length() : 0;
}

char *strchrnul(const char *text, int wanted) {
  if (is_unknown(text)) return (char *)text + unknown_length();
  while (*text && *text != (char)wanted) text++;
  return (char *)text;
}

char *strchr(const char *text, int wanted) {
  char *found = strchrnul(text, wanted);
  return *found == (char)wanted ? found : 0;
}

void *memchr(const void *bytes, int wanted, size_t size) {
  if (is_unknown(bytes)) return unknown_place(bytes);
  for (const char *at = bytes; size > 0; at++, size--) {
    if (*at == (char)wanted) return (char *)at;
  }
  return 0;
}

void *memrchr(const void *bytes, int wanted, size_t size) {
  if (is_unknown(bytes)) return unknown_place(bytes);
  while (size > 0) {
    if (((const char *)bytes)[--size] == (char)wanted) return (char *)bytes + size;
  }
  return 0;
}

void *rawmemchr(const void *bytes, int wanted) {
  return memchr(bytes, wanted, __SIZE_MAX__);
}

char *strrchr(const char *text, int wanted) {
  return memrchr(text, wanted, strlen(text) + 1);
}

char *index(const char *text, int wanted) {
  return strchr(text, wanted);
}

char *rindex(const char *text, int wanted) {
  return strrchr(text, wanted);
}

/* The length of the start of the text whose characters are all in the set, or all outside it. */
static size_t span(const char *text, const char *set, int is_inside) {
  if (is_unknown(text)) return unknown_length();
  size_t length = 0;
  while (text[length] && (strchr(set, text[length]) != 0) == is_inside) length++;
  return length;
}

size_t strspn(const char *text, const char *set) {
  return span(text, set, 1);
}

size_t strcspn(const char *text, const char *set) {
  return span(text, set, 0);
}

char *strpbrk(const char *text, const char *set) {
  text += strcspn(text, set);
  return *text ? (char *)text : 0;
}

static char *find(const char *text, const char *wanted, int ignores_case) {
  if (is_unknown(text)) return unknown_place(text);
  for (size_t length = strlen(wanted);; text++) {
    int order = ignores_case ? strncasecmp(text, wanted, length) : strncmp(text, wanted, length);
    if (!order) return (char *)text;
    if (!*text) return 0;
  }
}

char *strstr(const char *text, const char *wanted) {
  return find(text, wanted, 0);
}

char *strcasestr(const char *text, const char *wanted) {
  return find(text, wanted, 1);
}

void *memmem(const void *bytes, size_t size, const void *wanted, size_t length) {
  if (is_unknown(bytes)) return unknown_place(bytes);
  for (const char *at = bytes; size >= length; at++, size--) {
    if (!memcmp(at, wanted, length)) return (char *)at;
  }
  return 0;
}

char *strsep(char **rest, const char *separators) {
  char *token = *rest;
  if (!token) return 0;
  char *end = strpbrk(token, separators);
  if (end) *end++ = 0;
  *rest = end;
  return token;
}

char *strtok_r(char *text, const char *separators, char **rest) {
  char *token = text ? text : *rest;
  token += strspn(token, separators);
  char *end = token + strcspn(token, separators);
  if (*end) *end++ = 0;
  *rest = end;
  return end == token ? 0 : token;
}

/* Its state is a plain object that all threads share, so calls can race. */
char *strtok(char *text, const char *separators) {
  static char *rest;
  return strtok_r(text, separators, &rest);
}
