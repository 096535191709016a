#include <arpa/inet.h>
#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

static void parsing(void) {
  char *text = " -0x1fz", *end;
  assert(strtol(text, &end, 0) == -31 && end == text + 6 && atoi(text) == 0);
  assert(strtol(text = "0x", &end, 16) == 0 && end == text + 1);
  assert(strtol(text = " +", &end, 10) == 0 && end == text);
  errno = 0;
  assert(strtoll("-9223372036854775808", 0, 10) == LLONG_MIN && strtol("017", 0, 0) == 15);
  assert(strtoul("-1", 0, 10) == ULONG_MAX && atoll("12345678901") == 12345678901 && !errno);
  assert(strtol("9223372036854775808", 0, 10) == LONG_MAX && errno == ERANGE);
  assert(strtol("1", 0, 1) == 0 && errno == EINVAL);
  assert(strtod(text = "-1.25e2x", &end) == -125 && end == text + 7 && atof(".1") == 0.1);
}

static void bits(unsigned eight) {
  assert(__builtin_clz(eight) == 28 && __builtin_clzll(eight) == 60 && __builtin_ctzl(eight) == 3);
  assert(__builtin_popcount(eight - 1) == 3 && __builtin_popcountll(-1) == 64);
  assert(__builtin_parity(eight) == 1 && __builtin_ffs(eight) == 4 && __builtin_ffs(0) == 0);
  assert(__builtin_clrsb(eight) == 27 && __builtin_clrsbll(-1) == 63);
  assert(__builtin_bswap64(eight) == 1ULL << 59 && htonl(0x01020304) == 0x04030201);
  assert(ntohs(0x0102) == 0x0201);
}

static void reals(double half) {
  assert(floor(-half) == -1 && ceil(half) == 1 && trunc(-3 * half) == -1 && fabs(-half) == half);
  assert(round(5 * half) == 3 && rint(5 * half) == 2 && lround(-half) == -1);
  assert(fmod(7.5, 4 * half) == 1.5 && fmin(half, 1) == half && fmax(half, 1) == 1);
  assert(sqrt(half / 2) == half && sqrtf(9) == 3 && difftime(5, 7) == -2);
  assert(pow(16, 100) == 0x1p400 && pow(-3, 3) == -27 && pow(half, -2) == 4 && log2(half) == -1);
}

static int ascending(const void *one, const void *other) {
  return *(const int *)one / 10 - *(const int *)other / 10;
}

int main(void) {
  parsing();
  bits(8);
  reals(0.5);
  assert(abs(-3) == 3 && div(-7, 2).quot == -3 && lldiv(-7, 2).rem == -1);
  unsigned seed = 1;
  assert(rand_r(&seed) == 476707713 && seed == 662824084);
  unsigned short state[3] = {1, 2, 3};
  assert(nrand48(state) == 949179875 && jrand48(state) == 1130126687);
  int a[] = {31, 12, 30, 5}, wanted = 10, absent = 20;
  qsort(a, 4, sizeof *a, ascending);
  assert(a[0] == 5 && a[1] == 12 && a[2] == 31 && a[3] == 30);
  assert(bsearch(&wanted, a, 4, sizeof *a, ascending) == a + 1);
  assert(!bsearch(&absent, a, 4, sizeof *a, ascending));
}
