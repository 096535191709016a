// Conversions, bit operations and GCC's built-ins on integers.
#include <assert.h>
#include <limits.h>
#include <stdint.h>

int one = 1;

static void conversions(void) {
  unsigned char c = 255 * one; signed char s = c; unsigned u = s; long long l = u;
  assert(s == -1 && u == UINT_MAX && l == 4294967295 && -one > 0u && ~c == -256 && ~u == 0);
  c += one; s *= 128; assert(c == 0 && s == -128);
  _Bool b = 256 * one; assert(b == 1); b--; assert(!b); b--; assert(b); b += 2; assert(b == 1);
  assert(-7 * one / 2 == -3 && -7 * one % 2 == -1 && (-7 * one >> 1) == -4 && one << 31 == INT_MIN);
  assert((uint64_t)-one >> 63 == 1 && (short)(65535 * one) == -1 && -(unsigned)one == UINT_MAX);
#ifdef __SIZEOF_INT128__
  unsigned __int128 wide = (unsigned __int128)(UINT64_MAX * one) * UINT64_MAX;
  assert((uint64_t)(wide >> 64) == UINT64_MAX - 1 && (uint64_t)wide == 1 && (__int128)wide < 0);
#endif
}

static void bits(void) {
  assert(__builtin_clz(one) == 31 && __builtin_clzll(one) == 63 && __builtin_ctz(8 * one) == 3);
  assert(__builtin_popcount(-one) == 32 && __builtin_parityl(7 * one) && __builtin_ffs(12 * one) == 3);
  assert(__builtin_bswap32(0x01020304 * one) == 0x04030201 && __builtin_clrsb(-one) == 31);
  enum { A = __builtin_clz(1), B = __builtin_ctzll(1ull << 40), C = __builtin_popcount(255) };
  enum { D = __builtin_bswap16(0x0102), E = __builtin_ffs(0), F = __builtin_clrsb(5) };
  assert(A == 31 && B == 40 && C == 8 && D == 0x0201 && E == 0 && F == 28);
  assert(sizeof __builtin_bswap64(1) == 8 && sizeof __builtin_bswap16(1) == 2);
}

static void overflow(void) {
  int i; unsigned u; unsigned char c; long long l; unsigned long long m;
  assert(__builtin_add_overflow(INT_MAX, one, &i) && i == INT_MIN);
  assert(!__builtin_add_overflow(INT_MAX, one, &u) && u == 1u << 31);
  assert(__builtin_sub_overflow(0u, one, &u) && u == UINT_MAX);
  assert(!__builtin_sub_overflow(0u, 1u * one, &i) && i == -1);
  assert(__builtin_mul_overflow(16, 16 * one, &c) && c == 0);
  assert(__builtin_mul_overflow(ULLONG_MAX, ULLONG_MAX * one, &m) && m == 1);
  assert(__builtin_mul_overflow(UINT_MAX, UINT_MAX * one, &l) && l == -8589934591);
  assert(!__builtin_smulll_overflow(-one, LLONG_MAX, &l) && l == -LLONG_MAX);
  assert(__builtin_uadd_overflow(-1, one, &u) && __builtin_add_overflow_p(127, one, (signed char)0));
}

struct Fields { unsigned a : 2; int b : 3; _Bool c : 1; char between; unsigned long long d : 40; int : 0; int e : 9; };
struct __attribute__((packed)) Tight { char first; unsigned a : 3; long long b : 61; unsigned c : 20; char last; };
struct Fields fields = {3, -2, 1, 'x', 1ull << 39, -200};
struct Tight tight = {1, 5, -3, 0xabcde, 2};

static void bit_fields(void) {
  assert(fields.a == 3 && fields.b == -2 && fields.c && fields.between == 'x' && fields.e == -200);
  assert(fields.d == 1ull << 39 && fields.d + fields.d == 0 && fields.a - 4 < 0);
  struct Fields f = {3, 3, .e = one};
  f.a += one; f.b += one; f.c = 2 * one;
  assert(f.a == 0 && f.b == -4 && f.c == 1 && !f.between && !f.d && f.e == 1);
  assert((f.b = 5 * one) == -3 && f.b++ == -3 && f.b == -2 && --f.a == 3);
  assert(sizeof tight == 13 && tight.a == 5 && tight.b == -3 && tight.c == 0xabcde);
  tight.b = (1ll << 59) + one; tight.c = -one;
  assert(tight.first == 1 && tight.a == 5 && tight.b == (1ll << 59) + 1 && tight.c == 0xfffff && tight.last == 2);
  union { struct { unsigned a : 3, b : 5; } s; unsigned char c; } u = {.c = 0xf9};
  assert(u.s.a == 1 && u.s.b == 31);
}

int main(void) { conversions(); bits(); overflow(); bit_fields(); }
