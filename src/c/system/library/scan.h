/* One directive of scanf's format. */
#pragma once
#include "conversion.h"
#include "number.h"

enum { EOF = -1 };

struct directive {
  char letter;
  int size;        /* of the integer or floating-point value */
  size_t width;    /* SIZE_MAX if there is none */
  const char *set; /* of %[, just past the bracket */
  void *target;    /* null if the value is dropped */
};

/* `format` points past the percent sign. Returns where the directive ends. */
const char *__heddle_read_directive(const char *format, va_list *targets, struct directive *);

/* The base of a directive that reads an integer, where 0 leaves it to the prefix. Otherwise -1. */
int __heddle_base_of(char letter);

/* Scans unknown text, or the standard input if `text` is null. */
int __heddle_scan_unknown(const char *text, const char *format, va_list targets);

/* What has been seen of the standard input. After a FAILURE, later reads are approximate. */
enum { FRESH, AFTER_FIELD, FAILURE };
extern _Thread_local int __heddle_input_state;

void __heddle_require_standard_input(FILE *stream);

static inline int is_real(char letter) {
  return letter == 'a' || (letter >= 'e' && letter <= 'g') || (letter >= 'E' && letter <= 'G');
}
