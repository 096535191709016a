// Functions with a variable number of arguments.
#include <assert.h>
#include <stdarg.h>

struct Triple { char a, b, c; };

static long long total(const char *kinds, va_list values) {
  long long sum = 0;
  for (; *kinds; kinds++) switch (*kinds) {
    case 'i': sum += va_arg(values, int); break;
    case 'L': sum += va_arg(values, long long); break;
    case 'd': sum += va_arg(values, double); break;
    case 'e': sum += va_arg(values, long double); break;
    case 'p': sum += *va_arg(values, int *); break;
    case 't': sum += va_arg(values, struct Triple).c; break;
  }
  return sum;
}

static long long twice(const char *kinds, ...) {
  va_list values, again;
  va_start(values, kinds);
  va_copy(again, values);
  long long sum = total(kinds, values) + total(kinds, again);
  va_end(again);
  va_end(values);
  return sum;
}

static int take(va_list *values) { return va_arg(*values, int); }

static struct Triple gather(int first, ...) {
  va_list values;
  va_start(values, first);
  int second = take(&values), third = take(&values);
  va_end(values);
  return (struct Triple){first, second, third};
}

int main(void) {
  int four = 4;
  long long (*pointer)(const char *, ...) = twice;
  assert(twice("") == 0 && pointer("ii", (char)-1, 3) == 4);
  assert(twice("tLdpei", gather(1, 2, 3), 1ll << 40, 2.5f, &four, 8.0L, 1) == (2ll << 40) + 36);
}
