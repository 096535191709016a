/* What glibc's headers call under _FORTIFY_SOURCE. Each aborts if its target has no room. */
#include "output.h"
#include "text.h"

_Noreturn void abort(void);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
char *strcpy(char *to, const char *from);
char *stpcpy(char *to, const char *from);
char *strncpy(char *to, const char *from, size_t size);
char *strcat(char *to, const char *from);
char *strncat(char *to, const char *from, size_t most);
int vprintf(const char *format, va_list values);
int vsnprintf(char *buffer, size_t room, const char *format, va_list values);

static void check(size_t needed, size_t room) {
  if (needed > room) abort();
}

void *__memcpy_chk(void *to, const void *from, size_t size, size_t room) {
  check(size, room);
  return memcpy(to, from, size);
}

void *__memmove_chk(void *to, const void *from, size_t size, size_t room) {
  check(size, room);
  return memmove(to, from, size);
}

void *__memset_chk(void *to, int byte, size_t size, size_t room) {
  check(size, room);
  return memset(to, byte, size);
}

char *__strcpy_chk(char *to, const char *from, size_t room) {
  check(strlen(from) + 1, room);
  return strcpy(to, from);
}

char *__stpcpy_chk(char *to, const char *from, size_t room) {
  check(strlen(from) + 1, room);
  return stpcpy(to, from);
}

char *__strncpy_chk(char *to, const char *from, size_t size, size_t room) {
  check(size, room);
  return strncpy(to, from, size);
}

char *__strcat_chk(char *to, const char *from, size_t room) {
  check(strlen(to) + strlen(from) + 1, room);
  return strcat(to, from);
}

char *__strncat_chk(char *to, const char *from, size_t most, size_t room) {
  check(strlen(to) + strnlen(from, most) + 1, room);
  return strncat(to, from, most);
}

int __printf_chk(int level, const char *format, ...) {
  READ_ARGUMENTS(format);
  return __heddle_print();
}

int __fprintf_chk(FILE *stream, int level, const char *format, ...) {
  READ_ARGUMENTS(format);
  return __heddle_print();
}

int __vprintf_chk(int level, const char *format, va_list values) {
  return vprintf(format, values);
}

int __vfprintf_chk(FILE *stream, int level, const char *format, va_list values) {
  return vprintf(format, values);
}

int __vsnprintf_chk(char *buffer, size_t size, int level, size_t room, const char *format,
                    va_list values) {
  check(size, room);
  return vsnprintf(buffer, size, format, values);
}

int __vsprintf_chk(char *buffer, int level, size_t room, const char *format, va_list values) {
  int length = vsnprintf(buffer, room, format, values);
  check((size_t)length + 1, room);
  return length;
}

int __snprintf_chk(char *buffer, size_t size, int level, size_t room, const char *format, ...) {
  va_list values;
  __builtin_va_start(values, format);
  int result = __vsnprintf_chk(buffer, size, level, room, format, values);
  __builtin_va_end(values);
  return result;
}

int __sprintf_chk(char *buffer, int level, size_t room, const char *format, ...) {
  va_list values;
  __builtin_va_start(values, format);
  int result = __vsprintf_chk(buffer, level, room, format, values);
  __builtin_va_end(values);
  return result;
}
