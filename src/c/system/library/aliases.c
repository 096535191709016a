/* Other names that glibc's headers have for standard functions. */
#include "output.h"

int vsscanf(const char *text, const char *format, va_list values);
int vfscanf(FILE *stream, const char *format, va_list values);
int vscanf(const char *format, va_list values);
int getchar(void);
int getc(FILE *stream);
int putchar(int letter);
char *strdup(const char *text);

int __isoc99_scanf(const char *format, ...) {
  va_list values;
  __builtin_va_start(values, format);
  int result = vscanf(format, values);
  __builtin_va_end(values);
  return result;
}

int __isoc99_vscanf(const char *format, va_list values) {
  return vscanf(format, values);
}

int __isoc99_fscanf(FILE *stream, const char *format, ...) {
  va_list values;
  __builtin_va_start(values, format);
  int result = vfscanf(stream, format, values);
  __builtin_va_end(values);
  return result;
}

int __isoc99_vfscanf(FILE *stream, const char *format, va_list values) {
  return vfscanf(stream, format, values);
}

int __isoc99_sscanf(const char *text, const char *format, ...) {
  va_list values;
  __builtin_va_start(values, format);
  int result = vsscanf(text, format, values);
  __builtin_va_end(values);
  return result;
}

int __isoc99_vsscanf(const char *text, const char *format, va_list values) {
  return vsscanf(text, format, values);
}

int _IO_getc(FILE *stream) { return getc(stream); }
int getc_unlocked(FILE *stream) { return getc(stream); }
int getchar_unlocked(void) { return getchar(); }
int _IO_putc(int letter, FILE *stream) { return putchar(letter); }
int putc_unlocked(int letter, FILE *stream) { return putchar(letter); }
int putchar_unlocked(int letter) { return putchar(letter); }
char *__strdup(const char *text) { return strdup(text); }
