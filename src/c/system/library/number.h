/* Numbers in text. */
#pragma once
#include "ranges.h"
#include "text.h"

struct number {
  int is_negative, overflows;
  unsigned long long magnitude;
};

static inline int is_space(char letter) {
  return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

/* Reads a sign, a prefix and digits, from at most `most` characters. Returns how many it used. */
size_t __heddle_read_integer(const char *text, size_t most, int base, struct number *number);

/*
 * What strtol and its like make of unknown text, for a result of `size` bytes. The unsigned forms
 * give a value to be converted. It is an input for one of the first arguments of the program.
 */
long long __heddle_unknown_integer(const char *text, int base, int size, int is_signed);

long long strtoll(const char *text, char **end, int base);
double strtod(const char *text, char **end);
