/* The three standard streams. */
#include "output.h"

struct stream {
  int descriptor;
};

static const struct stream input = {0}, output = {1}, errors = {2};

FILE *stdin = (FILE *)&input;
FILE *stdout = (FILE *)&output;
FILE *stderr = (FILE *)&errors;

int fileno(FILE *stream) {
  return stream->descriptor;
}
