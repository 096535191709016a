/* The less common ways to print. */
#include "cancel.h"
#include "output.h"

static void require_standard_output(int descriptor) {
  if (descriptor != 1 && descriptor != 2) {
    __heddle_unsupported("only the standard output and standard error can be written");
  }
}

/* Printing can fail, so this is `whole` or less. */
static size_t at_most(size_t whole) {
  size_t missing = __heddle_approximate(0, __LONG_MAX__, "the result of printing is not modelled");
  return whole - missing % (whole + 1);
}

int vprintf(const char *format, va_list values) {
  READ_FORMAT(format, values);
  return __heddle_print();
}

int vfprintf(FILE *stream, const char *format, va_list values) {
  return vprintf(format, values);
}

int vdprintf(int descriptor, const char *format, va_list values) {
  require_standard_output(descriptor);
  return vprintf(format, values);
}

int dprintf(int descriptor, const char *format, ...) {
  require_standard_output(descriptor);
  READ_ARGUMENTS(format);
  return __heddle_print();
}

int fputs(const char *text, FILE *stream) {
  READ_TEXT(text);
  return __heddle_print();
}

int putchar(int letter) {
  __heddle_print();
  return __heddle_approximate(-1, 255, "the result of printing is not modelled");
}

int fputc(int letter, FILE *stream) {
  return putchar(letter);
}

int putc(int letter, FILE *stream) {
  return putchar(letter);
}

size_t fwrite(const void *bytes, size_t size, size_t count, FILE *stream) {
  READ_BYTES(bytes, size * count);
  __heddle_print();
  return at_most(count);
}

long write(int descriptor, const void *bytes, size_t size) {
  require_standard_output(descriptor);
  cancellation_point();
  READ_BYTES(bytes, size);
  return at_most(size + 1) - 1;
}

int setvbuf(FILE *stream, char *buffer, int mode, size_t size) {
  if (buffer) __heddle_unsupported("a stream is modelled only without the program's own buffer");
  return mode >= 0 && mode <= 2 ? 0 : -1;
}

void setbuf(FILE *stream, char *buffer) {
  setvbuf(stream, buffer, 0, 0);
}

void setlinebuf(FILE *stream) {}

void clearerr(FILE *stream) {}

int ferror(FILE *stream) {
  return __heddle_approximate(0, 1, "the state of a stream is not modelled");
}

int isatty(int descriptor) {
  return __heddle_approximate(0, 1, "the state of a stream is not modelled");
}
