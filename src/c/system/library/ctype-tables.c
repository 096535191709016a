/* The tables behind the macros of glibc's <ctype.h>. Their indices run from -128 to 255. */
#include "classes.h"

enum { MARK = PRINT | GRAPH | PUNCT, LETTER = PRINT | GRAPH | ALNUM | ALPHA };

#define FROM(first, last) [128 + first ... 128 + last]

static const unsigned short classes[384] = {
  FROM(0, 8) = CNTRL,
  FROM('\t', '\t') = CNTRL | SPACE | BLANK,
  FROM('\n', '\r') = CNTRL | SPACE,
  FROM(14, 31) = CNTRL,
  FROM(' ', ' ') = PRINT | SPACE | BLANK,
  FROM('!', '/') = MARK,
  FROM('0', '9') = PRINT | GRAPH | ALNUM | DIGIT | XDIGIT,
  FROM(':', '@') = MARK,
  FROM('A', 'F') = LETTER | UPPER | XDIGIT,
  FROM('G', 'Z') = LETTER | UPPER,
  FROM('[', '`') = MARK,
  FROM('a', 'f') = LETTER | LOWER | XDIGIT,
  FROM('g', 'z') = LETTER | LOWER,
  FROM('{', '~') = MARK,
  FROM(127, 127) = CNTRL,
};

#define UNCHANGED(c) ((c) < -1 ? (c) + 256 : (c))
#define TO_LOWER(c) ((c) >= 'A' && (c) <= 'Z' ? (c) - 'A' + 'a' : UNCHANGED(c))
#define TO_UPPER(c) ((c) >= 'a' && (c) <= 'z' ? (c) - 'a' + 'A' : UNCHANGED(c))
#define MAP_4(f, c) f(c), f(c + 1), f(c + 2), f(c + 3)
#define MAP_16(f, c) MAP_4(f, c), MAP_4(f, c + 4), MAP_4(f, c + 8), MAP_4(f, c + 12)
#define MAP_64(f, c) MAP_16(f, c), MAP_16(f, c + 16), MAP_16(f, c + 32), MAP_16(f, c + 48)
#define MAP_128(f, c) MAP_64(f, c), MAP_64(f, c + 64)
#define MAP(f) {MAP_128(f, -128), MAP_128(f, 0), MAP_128(f, 128)}

static const int lower[384] = MAP(TO_LOWER);
static const int upper[384] = MAP(TO_UPPER);

const unsigned short *const *__ctype_b_loc(void) {
  static const unsigned short *const table = classes + 128;
  return &table;
}

const int *const *__ctype_tolower_loc(void) {
  static const int *const table = lower + 128;
  return &table;
}

const int *const *__ctype_toupper_loc(void) {
  static const int *const table = upper + 128;
  return &table;
}
