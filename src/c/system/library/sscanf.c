/* Scanning a string, which is exact if the string is known. */
#include "scan.h"

float strtof(const char *text, char **end);

static int is_in_set(const char *set, unsigned char letter) {
  int is_inverted = *set == '^';
  const unsigned char *at = (const unsigned char *)set + is_inverted;
  do {
    int is_range = at[1] == '-' && at[2] != ']' && at[0] <= at[2];
    if (letter >= at[0] && letter <= at[is_range ? 2 : 0]) return !is_inverted;
    at += is_range ? 3 : 1;
  } while (*at != ']');
  return is_inverted;
}

/* Each of the next three returns how many characters it used, or 0 if nothing matches. */

static size_t scan_text(const char *text, const struct directive *directive) {
  size_t length = 0;
  for (; length < directive->width && text[length]; length++) {
    if (directive->letter == 's' && is_space(text[length])) break;
    if (directive->letter == '[' && !is_in_set(directive->set, text[length])) break;
  }
  if (length && directive->target) {
    __heddle_copy(directive->target, text, length);
    if (directive->letter != 'c') ((char *)directive->target)[length] = 0;
  }
  return length;
}

static size_t scan_integer(const char *text, int base, const struct directive *directive) {
  struct number number;
  size_t length = __heddle_read_integer(text, directive->width, base, &number);
  if (!length) return 0;
  int is_signed = directive->letter == 'd' || directive->letter == 'i';
  unsigned long long most = directive->size == 8 ? ULLONG_MAX : ULONG_MAX;
  if (number.overflows || number.magnitude > (is_signed ? most / 2 + number.is_negative : most)) {
    __heddle_fail("undefined", "scans a number that does not fit its type");
  }
  if (base % 16 == 0 && !number.magnitude && (text[length] == 'x' || text[length] == 'X')) {
    __heddle_unsupported("a scanned number ends after its prefix");
  }
  long long value = number.is_negative ? -number.magnitude : number.magnitude;
  if (directive->target) __heddle_store_integer(directive->target, directive->size, value);
  return length;
}

static size_t scan_real(const char *text, const struct directive *directive) {
  char *end;
  double value = directive->size == 8 ? strtod(text, &end) : strtof(text, &end);
  if (end == text) return 0;
  if (end - text > directive->width || *end == 'e' || *end == 'E') {
    __heddle_unsupported("a scanned floating-point number is cut short");
  }
  if (directive->target && directive->size == 8) *(double *)directive->target = value;
  else if (directive->target) *(float *)directive->target = value;
  return end - text;
}

static size_t scan_field(const char *text, const struct directive *directive) {
  int base = __heddle_base_of(directive->letter);
  if (base >= 0) return scan_integer(text, base, directive);
  if (directive->letter == '%') return *text == '%';
  return is_real(directive->letter) ? scan_real(text, directive) : scan_text(text, directive);
}

static int scan(const char *text, const char *format, va_list *targets) {
  int count = 0;
  const char *at = text;
  for (char letter; (letter = *format++);) {
    struct directive directive = {0};
    if (letter == '%') format = __heddle_read_directive(format, targets, &directive);
    if (directive.letter == 'n') {
      if (directive.target) __heddle_store_integer(directive.target, directive.size, at - text);
      continue;
    }
    if (letter == '%' ? directive.letter != 'c' && directive.letter != '[' : is_space(letter)) {
      while (is_space(*at)) at++;
    }
    if (is_space(letter)) continue;
    if (!*at) return count ? count : EOF;
    size_t length = letter == '%' ? scan_field(at, &directive) : *at == letter;
    if (!length) break;
    at += length;
    count += directive.target != 0;
  }
  return count;
}

int vsscanf(const char *text, const char *format, va_list given) {
  if (is_unknown(text)) return __heddle_scan_unknown(text, format, given);
  strlen(text); /* glibc reads all of it first */
  va_list targets;
  __builtin_va_copy(targets, given);
  int count = scan(text, format, &targets);
  __builtin_va_end(targets);
  return count;
}

int sscanf(const char *text, const char *format, ...) {
  va_list targets;
  __builtin_va_start(targets, format);
  int count = vsscanf(text, format, targets);
  __builtin_va_end(targets);
  return count;
}
