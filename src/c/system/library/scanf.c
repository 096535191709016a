/* Scanning text of which nothing is known. */
#include "cancel.h"
#include "real.h"
#include "scan.h"

int __heddle_base_of(char letter) {
  if (letter == 'd' || letter == 'u') return 10;
  if (letter == 'x' || letter == 'X') return 16;
  return letter == 'o' ? 8 : letter == 'i' ? 0 : -1;
}

const char *__heddle_read_directive(const char *format, va_list *targets,
                                    struct directive *directive) {
  int is_dropped = *format == '*';
  size_t width = 0;
  for (format += is_dropped; *format >= '0' && *format <= '9'; format++) {
    width = width * 10 + *format - '0';
  }
  char length = *format;
  format = __heddle_read_length(format, &directive->size);
  char letter = directive->letter = *format++;
  directive->width = width ? width : letter == 'c' ? 1 : SIZE_MAX;
  directive->set = format;
  int is_text = letter == 's' || letter == 'c' || letter == '[';
  int is_plain = letter == 'n' || letter == '%' || __heddle_base_of(letter) >= 0;
  if (is_real(letter) && length != 'L') directive->size = length == 'l' ? 8 : 4;
  else if (is_text ? length == 'l' : !is_plain) {
    __heddle_unsupported("a format for scanning has a conversion that is not modelled");
  }
  if (letter == '[') {
    format += *format == '^';
    do {
      if (!*format++) __heddle_unsupported("a format for scanning has a set with no end");
    } while (*format != ']');
    format++;
  }
  directive->target = is_dropped || letter == '%' ? 0 : __builtin_va_arg(*targets, void *);
  return format;
}

static long long integer_from_input(int size, int is_signed) {
  if (size == 8) return __heddle_input(LLONG_MIN, LLONG_MAX);
  return is_signed ? __heddle_input(INT_MIN, INT_MAX) : __heddle_input(0, UINT_MAX);
}

static void fill_with_unknown(const struct directive *directive) {
  char letter = directive->letter, *target = directive->target;
  if (letter == 's' || letter == '[') {
    size_t length = directive->width == SIZE_MAX ? unknown_length() : directive->width;
    __heddle_copy(target, __heddle_unknown_text, length);
    target[length] = 0;
  } else if (letter == 'c') __heddle_copy(target, __heddle_unknown_text, directive->width);
  else if (letter == 'n') __heddle_store_integer(target, directive->size, unknown_length());
  else if (!is_real(letter)) {
    __heddle_store_integer(target, directive->size, __heddle_unknown_integer(0, 0, 8, 1));
  } else if (directive->size == 8) *(double *)target = __heddle_unknown_real();
  else *(float *)target = __heddle_unknown_real();
}

/* Returns whether the field was there. `is_first` says that nothing precedes it in the format. */
static int scan_field(const char *text, int is_first, const struct directive *directive) {
  int base = __heddle_base_of(directive->letter), size = directive->size < 8 ? 4 : 8;
  int is_free = base >= 0 && directive->width == SIZE_MAX;
  int is_signed = directive->letter == 'd' || directive->letter == 'i';
  if (text && is_free && is_first) {
    /* Only a text that atoi reads as 0 can hold no number at all. */
    long long value = __heddle_unknown_integer(text, base, size, is_signed);
    if (!value && unknown_length()) return 0;
    __heddle_store_integer(directive->target, directive->size, value);
    return 1;
  }
  int is_exact = !text && __heddle_input_state != FAILURE;
  if (directive->letter != 'n' && !(is_exact ? __heddle_input(0, 1) : unknown_length())) return 0;
  if (is_exact && is_free) {
    __heddle_store_integer(directive->target, directive->size, integer_from_input(size, is_signed));
  } else fill_with_unknown(directive);
  return 1;
}

int __heddle_scan_unknown(const char *text, const char *format, va_list given) {
  va_list targets;
  __builtin_va_copy(targets, given);
  int count = 0, is_first = 1, is_complete = 1;
  for (char letter; is_complete && (letter = *format++); is_first = is_first && is_space(letter)) {
    if (letter != '%') continue;
    struct directive directive;
    format = __heddle_read_directive(format, &targets, &directive);
    if (!directive.target) continue;
    if (directive.letter == 'n' && !is_first && unknown_length()) break;
    is_complete = scan_field(text, is_first, &directive);
    count += is_complete && directive.letter != 'n';
  }
  __builtin_va_end(targets);
  if (!text && __heddle_input_state != FAILURE) {
    __heddle_input_state = is_complete ? AFTER_FIELD : FAILURE;
  }
  if (is_complete || count) return count;
  return __heddle_approximate(EOF, 0, "whether the text has ended is not known");
}

int vscanf(const char *format, va_list targets) {
  optional_cancellation_point();
  return __heddle_scan_unknown(0, format, targets);
}

int vfscanf(FILE *stream, const char *format, va_list targets) {
  __heddle_require_standard_input(stream);
  return vscanf(format, targets);
}

int scanf(const char *format, ...) {
  va_list targets;
  __builtin_va_start(targets, format);
  int count = vscanf(format, targets);
  __builtin_va_end(targets);
  return count;
}

int fscanf(FILE *stream, const char *format, ...) {
  va_list targets;
  __builtin_va_start(targets, format);
  int count = vfscanf(stream, format, targets);
  __builtin_va_end(targets);
  return count;
}
