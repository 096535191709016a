// Floating point, on constants and at run time.
#include <assert.h>

int one = 1;
static const double half = 0.5;
double table[] = {1, -0.0, 1e-2, 0x1.8p1, 2 * half, 1.0 / 3, 0x.8p0};
int rounded = 2.9, lengths[(int)(2 * 1.5)];

int main(void) {
  double d = one; float f = 0.1f; long double e = one;
  assert(d / 4 == 0.25 && f != 0.1 && (float)0.1 == f && (int)(-2.9 * d) == -2 && rounded == 2);
  assert(table[0] == 1 && table[1] == 0 && table[3] == 3 && table[4] == 1 && table[6] == half);
  assert(sizeof lengths == 3 * sizeof(int) && !table[1] && (_Bool)table[2] && -d < 0 && -e == -1);
  assert(e + 0x1p-63L > 1 && (unsigned long long)(e * 0x1p63L) == 1ull << 63);
  d++; f = d--; f *= 1.5; one += 0.5; assert(d == 1 && f == 3 && one == 1);
  double inf = __builtin_inf(), nan = inf - inf * d;
  assert(nan != nan && !(nan < d) && !(nan >= d) && nan && inf > 1e308 && -inf < 0);
  assert(__builtin_isnan(nan) && __builtin_isnan(__builtin_nanf("")) && !__builtin_isnan(inf));
  assert(__builtin_isinf_sign(-inf) == -1 && !__builtin_isfinite(inf) && __builtin_isfinite(e));
  assert(__builtin_signbit(table[1]) && !__builtin_signbit(e) && __builtin_fabs(-d) == 1);
  assert(__builtin_isnormal(e) && !__builtin_isnormal(1e-310 * d > 0 ? 1e-310 : d));
  assert(__builtin_fpclassify(0, 1, 2, 3, 4, table[1]) == 4 && __builtin_isunordered(d, nan));
  assert(__builtin_islessgreater(d, f) && __builtin_isgreaterequal(f, 3) && __builtin_sqrt(9 * d) == 3);
  assert(__builtin_huge_vall() > 1e4000L);
  union { float f; unsigned u; } bits = {-2 * d};
  assert(bits.u == 0xc0000000);
  _Float64 wide = d; _Float32 narrow = wide; assert(narrow == 1 && sizeof narrow == 4);
}
