/* The standard input, which can hold anything. */
#include "cancel.h"
#include "heap.h"
#include "scan.h"

#define REASON "this part of the input is not modelled"

_Thread_local int __heddle_input_state;

int fileno(FILE *stream);

void __heddle_require_standard_input(FILE *stream) {
  if (fileno(stream) != 0) __heddle_unsupported("only the standard input can be read");
}

/* What follows a field or the end of the input is not free, so it is approximate. */
int getchar(void) {
  optional_cancellation_point();
  int state = __heddle_input_state;
  int letter = state == FRESH ? __heddle_input(EOF, 255) : __heddle_approximate(EOF, 255, REASON);
  if (state == FRESH && letter == EOF) __heddle_input_state = FAILURE;
  if (state == AFTER_FIELD) __heddle_input_state = FRESH;
  return letter;
}

int fgetc(FILE *stream) {
  __heddle_require_standard_input(stream);
  return getchar();
}

int getc(FILE *stream) {
  return fgetc(stream);
}

char *fgets(char *line, int room, FILE *stream) {
  int length = 0;
  for (int letter = 0; length < room - 1 && letter != '\n'; line[length++] = letter) {
    if ((letter = fgetc(stream)) == EOF) break;
  }
  if (!length && room != 1) return 0;
  line[length] = 0;
  return line;
}

/* The line moves whenever it outgrows its allocation. */
long getdelim(char **line, size_t *room, int last, FILE *stream) {
  size_t length = 0;
  for (int letter = EOF; !length || letter != last; (*line)[length++] = letter) {
    if (!*line || length + 2 > *room) {
      char *moved = realloc(*line, 2 * length + 120);
      if (!moved) return EOF;
      *line = moved;
      *room = 2 * length + 120;
    }
    if ((letter = fgetc(stream)) == EOF) break;
  }
  if (length) (*line)[length] = 0;
  return length ? (long)length : EOF;
}

long getline(char **line, size_t *room, FILE *stream) {
  return getdelim(line, room, '\n', stream);
}

size_t fread(void *to, size_t size, size_t count, FILE *stream) {
  size_t length = 0;
  for (int letter; length < size * count && (letter = fgetc(stream)) != EOF;) {
    ((char *)to)[length++] = letter;
  }
  return size ? length / size : 0;
}

int feof(FILE *stream) {
  return __heddle_approximate(0, 1, REASON);
}

long read(int descriptor, void *to, size_t size) {
  if (descriptor != 0) __heddle_unsupported("only the standard input can be read");
  cancellation_point();
  size_t length = __heddle_input(0, INT_MAX);
  if (length > size) length = size;
  __heddle_copy(to, __heddle_unknown_text, length);
  return length;
}
