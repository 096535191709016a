/* GCC's built-ins on bits, and byte order. */
#include "heddle.h"

typedef unsigned long long word;

/* The number of bits up to the highest one that is set. */
static int width_of(word value) {
  int width = 0;
  for (; value; value /= 2) width++;
  return width;
}

static void require_a_bit(word value) {
  if (!value) __heddle_fail("undefined", "counts the leading or trailing zeros of 0");
}

static int leading_zeros(word value, int size) {
  require_a_bit(value);
  return 8 * size - width_of(value);
}

static int trailing_zeros(word value) {
  require_a_bit(value);
  int count = 0;
  for (; value % 2 == 0; value /= 2) count++;
  return count;
}

static int ones(word value) {
  int count = 0;
  for (; value; value /= 2) count += value % 2;
  return count;
}

static int redundant_signs(long long value, int size) {
  return 8 * size - 1 - width_of(value < 0 ? -1 - value : value);
}

static word reversed(word value, int size) {
  word result = 0;
  for (; size > 0; size--, value /= 256) result = result * 256 + value % 256;
  return result;
}

int __builtin_clz(unsigned value) { return leading_zeros(value, sizeof value); }
int __builtin_clzl(unsigned long value) { return leading_zeros(value, sizeof value); }
int __builtin_clzll(unsigned long long value) { return leading_zeros(value, sizeof value); }

int __builtin_ctz(unsigned value) { return trailing_zeros(value); }
int __builtin_ctzl(unsigned long value) { return trailing_zeros(value); }
int __builtin_ctzll(unsigned long long value) { return trailing_zeros(value); }

int __builtin_popcount(unsigned value) { return ones(value); }
int __builtin_popcountl(unsigned long value) { return ones(value); }
int __builtin_popcountll(unsigned long long value) { return ones(value); }

int __builtin_parity(unsigned value) { return ones(value) % 2; }
int __builtin_parityl(unsigned long value) { return ones(value) % 2; }
int __builtin_parityll(unsigned long long value) { return ones(value) % 2; }

int __builtin_clrsb(int value) { return redundant_signs(value, sizeof value); }
int __builtin_clrsbl(long value) { return redundant_signs(value, sizeof value); }
int __builtin_clrsbll(long long value) { return redundant_signs(value, sizeof value); }

int ffs(int value) { return value ? trailing_zeros(value) + 1 : 0; }
int ffsl(long value) { return value ? trailing_zeros(value) + 1 : 0; }
int ffsll(long long value) { return value ? trailing_zeros(value) + 1 : 0; }

unsigned short __builtin_bswap16(unsigned short value) { return reversed(value, 2); }
unsigned __builtin_bswap32(unsigned value) { return reversed(value, 4); }
word __builtin_bswap64(word value) { return reversed(value, 8); }

unsigned short htons(unsigned short value) { return reversed(value, 2); }
unsigned short ntohs(unsigned short value) { return reversed(value, 2); }
unsigned htonl(unsigned value) { return reversed(value, 4); }
unsigned ntohl(unsigned value) { return reversed(value, 4); }
