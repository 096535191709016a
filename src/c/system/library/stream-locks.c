/* The locks of the standard streams. Printing does not take them. */
#include "mutex.h"
#include "output.h"

int fileno(FILE *stream);

static struct mutex locks[3] = {{.kind = RECURSIVE}, {.kind = RECURSIVE}, {.kind = RECURSIVE}};

static int take(FILE *stream, int refusal) {
  __heddle_note("no thread waits for ever to print while another has locked the stream");
  return __heddle_lock(&locks[fileno(stream)], refusal);
}

void flockfile(FILE *stream) {
  take(stream, 0);
}

/* Another thread may just be printing. */
int ftrylockfile(FILE *stream) {
  if (__heddle_approximate(0, 1, "printing does not lock its stream")) return EBUSY;
  return take(stream, EBUSY);
}

void funlockfile(FILE *stream) {
  if (__heddle_unlock(&locks[fileno(stream)])) {
    __heddle_misuse("unlocks a stream that it has not locked");
  }
}
