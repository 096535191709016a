/* The parts of a path. */
#include "text.h"

char *strrchr(const char *text, int wanted);

/* The length of a path without the slashes at its end, unless it is nothing else. */
static size_t trimmed(const char *path, size_t length) {
  while (length > 1 && path[length - 1] == '/') length--;
  return length;
}

/* GNU's form, which does not change the path. */
char *basename(const char *path) {
  char *slash = strrchr(path, '/');
  return slash ? slash + 1 : (char *)path;
}

/* POSIX's form, under the name that glibc's <libgen.h> gives it. */
char *__xpg_basename(char *path) {
  if (!path || !*path) return ".";
  if (is_unknown(path)) return path + unknown_length();
  size_t whole = strlen(path), length = trimmed(path, whole);
  if (path[length - 1] == '/') return path + whole - 1;
  if (length < whole) path[length] = 0;
  return basename(path);
}
