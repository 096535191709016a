#define _GNU_SOURCE
#include <assert.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int gives(const char *expected, const char *format, ...) {
  char text[64];
  va_list values;
  va_start(values, format);
  int length = vsnprintf(text, sizeof text, format, values);
  va_end(values);
  return length == strlen(expected) && !strcmp(text, expected);
}

static void printing(void) {
  assert(gives("ab--120%", "%s-%d%%", "ab", -120));
  assert(gives("4294967295x", "%u%c", -1, 120));
  assert(gives("-9223372036854775808 1", "%lld %hhu", LLONG_MIN, 257));
  assert(gives("[  +7][7   ][-007][ 007]", "[%+4d][%-4d][%04d][%4.3d]", 7, 7, -7, 7));
  assert(gives("0xff 0XFF 017 0 ", "%#x %#X %#o %#x %.0d", 255, 255, 15, 0, 0));
  assert(gives("[ab ][ a]", "[%*s][%2.*s]", -3, "ab", 1, "ab"));
  assert(gives("(nil) 0x10 3", "%p %p %zu", (void *)0, (void *)16, (size_t)3));
  char b[8] = ".......", *made;
  int count;
  assert(snprintf(b, 3, "%ld", 1234L) == 4 && !memcmp(b, "12\0.", 4));
  assert(snprintf(0, 0, "%i", 0) == 1 && sprintf(b, "ab%n", &count) == 2 && count == 2);
  assert(asprintf(&made, "%s%d", "n", 42) == 3 && !strcmp(made, "n42"));
  free(made);
}

static void scanning(void) {
  int a = 0, b = 0, used;
  char word[4], letter;
  double real;
  assert(sscanf(" 12,0x1f", "%d,%i%n", &a, &b, &used) == 2 && a == 12 && b == 31 && used == 8);
  assert(sscanf("7 x", "%d %d", &a, &b) == 1 && a == 7 && b == 31);
  assert(sscanf(" ", "%d", &a) == EOF && sscanf("x", "%d", &a) == 0);
  assert(sscanf("abcd", "%3s%c", word, &letter) == 2 && !strcmp(word, "abc") && letter == 'd');
  assert(sscanf("k=2.5", "%3[^=]=%lf", word, &real) == 2 && !strcmp(word, "k") && real == 2.5);
  assert(sscanf("123", "%*1d%d", &a) == 1 && a == 23);
}

int main(void) {
  printing();
  scanning();
}
