/* Characters in the "C" locale. A test gives glibc's bit for its class, and not just 1. */
#include "classes.h"
#include "heddle.h"

/* glibc's tables also take a negative char. */
static int is_between(int letter, int first, int last) {
#ifdef __HEDDLE_MISUSE__
  if (letter < -128 || letter > 255) __heddle_misuse("classifies a value that is no character");
#endif
  return letter >= first && letter <= last;
}

int isupper(int letter) {
  return is_between(letter, 'A', 'Z') ? UPPER : 0;
}

int islower(int letter) {
  return is_between(letter, 'a', 'z') ? LOWER : 0;
}

int isalpha(int letter) {
  return isupper(letter) || islower(letter) ? ALPHA : 0;
}

int isdigit(int letter) {
  return is_between(letter, '0', '9') ? DIGIT : 0;
}

int isxdigit(int letter) {
  int is_letter = is_between(letter, 'a', 'f') || is_between(letter, 'A', 'F');
  return is_letter || isdigit(letter) ? XDIGIT : 0;
}

int isalnum(int letter) {
  return isalpha(letter) || isdigit(letter) ? ALNUM : 0;
}

int isspace(int letter) {
  return letter == ' ' || is_between(letter, '\t', '\r') ? SPACE : 0;
}

int isblank(int letter) {
  return letter == ' ' || letter == '\t' ? BLANK : 0;
}

int isprint(int letter) {
  return is_between(letter, ' ', '~') ? PRINT : 0;
}

int isgraph(int letter) {
  return is_between(letter, '!', '~') ? GRAPH : 0;
}

int ispunct(int letter) {
  return isgraph(letter) && !isalnum(letter) ? PUNCT : 0;
}

int iscntrl(int letter) {
  return is_between(letter, 0, 31) || letter == 127 ? CNTRL : 0;
}

int isascii(int letter) {
  return letter >= 0 && letter <= 127;
}

int toascii(int letter) {
  return letter & 127;
}

/* glibc maps a negative char, other than EOF, to its unsigned value. */
static int unchanged(int letter) {
  return is_between(letter, -128, -2) ? letter + 256 : letter;
}

int tolower(int letter) {
  return isupper(letter) ? letter - 'A' + 'a' : unchanged(letter);
}

int toupper(int letter) {
  return islower(letter) ? letter - 'a' + 'A' : unchanged(letter);
}
