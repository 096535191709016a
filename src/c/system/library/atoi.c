/*
 * An argument of the program can hold any number, but two readings of it have to agree. So the
 * main thread remembers its first reading of each argument. Any other reading is approximate.
 */
#include "number.h"

enum { ARGUMENT_SPAN = 4096, DISTINCT_ARGUMENTS = 16 };

static long long numbers[DISTINCT_ARGUMENTS];
/* How each was read, or 0. */
static int readings[DISTINCT_ARGUMENTS];

/* Set by getopt, which can reorder the arguments. */
int __heddle_arguments_have_moved;

static long long any_input(int size, int is_signed) {
  if (size == 8) return __heddle_input(LLONG_MIN, LLONG_MAX);
  return is_signed ? __heddle_input(INT_MIN, INT_MAX) : __heddle_input(0, UINT_MAX);
}

static long long any_approximate(int size, int is_signed) {
#define REASON "a number in text from outside the program is not known"
  if (size == 8) return __heddle_approximate(LLONG_MIN, LLONG_MAX, REASON);
  if (is_signed) return __heddle_approximate(INT_MIN, INT_MAX, REASON);
  return __heddle_approximate(0, UINT_MAX, REASON);
}

long long __heddle_unknown_integer(const char *text, int base, int size, int is_signed) {
  if (!is_argument(text) || __heddle_self() != 1 || __heddle_arguments_have_moved) {
    return any_approximate(size, is_signed);
  }
  long offset = text - __heddle_texts, k = offset / ARGUMENT_SPAN;
  int reading = 32 * base + 2 * size + is_signed;
  if (offset % ARGUMENT_SPAN || k >= DISTINCT_ARGUMENTS) return any_approximate(size, is_signed);
  if (!readings[k]) {
    readings[k] = reading;
    numbers[k] = any_input(size, is_signed);
  }
  return readings[k] == reading ? numbers[k] : any_approximate(size, is_signed);
}

long strtol(const char *text, char **end, int base);

int atoi(const char *text) {
  if (is_unknown(text)) return __heddle_unknown_integer(text, 10, sizeof(int), 1);
  return strtol(text, 0, 10);
}

long atol(const char *text) {
  if (is_unknown(text)) return __heddle_unknown_integer(text, 10, sizeof(long), 1);
  return strtol(text, 0, 10);
}

long long atoll(const char *text) {
  if (is_unknown(text)) return __heddle_unknown_integer(text, 10, sizeof(long long), 1);
  return strtoll(text, 0, 10);
}
