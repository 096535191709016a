/* Printing into a buffer. It is exact, except for floating point and %m. */
#include "conversion.h"
#include "text.h"

/* `length` counts all the text, also what finds no room. */
struct sink {
  char *buffer;
  size_t room, length;
};

/* How many of `count` more characters fit before the final zero. */
static size_t fitting(const struct sink *sink, size_t count) {
  size_t left = sink->length < sink->room ? sink->room - sink->length - 1 : 0;
  return count < left ? count : left;
}

static void put(struct sink *sink, char letter) {
  if (fitting(sink, 1)) sink->buffer[sink->length] = letter;
  sink->length++;
}

static void put_text(struct sink *sink, const char *text, size_t count) {
  size_t written = fitting(sink, count);
  if (written) __heddle_copy(sink->buffer + sink->length, text, written);
  sink->length += count;
}

static void pad(struct sink *sink, char letter, long long count) {
  for (; count > 0; count--) put(sink, letter);
}

static void put_field(struct sink *sink, const struct conversion *conversion, const char *text,
                      size_t count) {
  long long spare = conversion->width - (long long)count;
  if (!conversion->is_left) pad(sink, ' ', spare);
  put_text(sink, text, count);
  if (conversion->is_left) pad(sink, ' ', spare);
}

static void put_integer(struct sink *sink, const struct conversion *conversion, char sign,
                        unsigned long long magnitude) {
  char letter = conversion->letter, digits[22];
  int is_hexadecimal = letter == 'x' || letter == 'X' || letter == 'p', count = 0;
  unsigned base = is_hexadecimal ? 16 : letter == 'o' ? 8 : 10;
  for (unsigned long long rest = magnitude; rest; rest /= base) {
    int digit = rest % base;
    digits[count++] = digit < 10 ? '0' + digit : (letter == 'X' ? 'A' : 'a') + digit - 10;
  }
  int has_prefix = is_hexadecimal && conversion->is_alternative && count;
  int zeros = (conversion->precision < 0 ? 1 : conversion->precision) - count;
  if (zeros <= 0) zeros = letter == 'o' && conversion->is_alternative;
  int spare = conversion->width - (sign != 0) - 2 * has_prefix - zeros - count;
  int fills = conversion->is_padded_with_zeros && !conversion->is_left && conversion->precision < 0;

  if (!conversion->is_left && !fills) pad(sink, ' ', spare);
  if (sign) put(sink, sign);
  if (has_prefix) put_text(sink, letter == 'X' ? "0X" : "0x", 2);
  if (fills) pad(sink, '0', spare);
  pad(sink, '0', zeros);
  while (count) put(sink, digits[--count]);
  if (conversion->is_left) pad(sink, ' ', spare);
}

static void put_signed(struct sink *sink, const struct conversion *conversion) {
  long long value = conversion->value;
  if (conversion->size < 4) value = conversion->size == 1 ? (signed char)value : (short)value;
  if (value < 0) put_integer(sink, conversion, '-', -(unsigned long long)value);
  else put_integer(sink, conversion, conversion->positive_sign, value);
}

static void put_unsigned(struct sink *sink, const struct conversion *conversion) {
  unsigned long long value = conversion->natural;
  if (conversion->size < 4) value %= conversion->size == 1 ? 256 : 65536;
  put_integer(sink, conversion, 0, value);
}

/* The largest long double has 4,933 digits. */
static void put_unknown(struct sink *sink, const struct conversion *conversion) {
  size_t count = __heddle_approximate(1, 5000, "the text of %f and %m is not modelled");
  if (conversion->precision > 0) {
    size_t fraction = __heddle_approximate(0, __INT_MAX__, "the text of %f and %m is not modelled");
    count += fraction < conversion->precision ? fraction : conversion->precision;
  }
  put_text(sink, __heddle_unknown_text, count < conversion->width ? conversion->width : count);
}

static void convert(struct sink *sink, struct conversion *conversion) {
  switch (conversion->letter) {
  case '%':
    return put(sink, '%');
  case 'c': {
    char letter = conversion->value;
    return put_field(sink, conversion, &letter, 1);
  }
  case 's':
    if (!conversion->pointer) {
      conversion->pointer = conversion->precision < 0 || conversion->precision > 5 ? "(null)" : "";
    }
    return put_field(sink, conversion, conversion->pointer, length_of_text(conversion));
  case 'n':
    return __heddle_store_integer(conversion->pointer, conversion->size, sink->length);
  case 'p':
    if (!conversion->pointer) return put_field(sink, conversion, "(nil)", 5);
    conversion->is_alternative = 1;
    return put_integer(sink, conversion, conversion->positive_sign, (size_t)conversion->pointer);
  case 'd': case 'i':
    return put_signed(sink, conversion);
  case 'u': case 'o': case 'x': case 'X':
    return put_unsigned(sink, conversion);
  }
  put_unknown(sink, conversion);
}

int vsnprintf(char *buffer, size_t room, const char *format, va_list given) {
  if (is_unknown(format)) __heddle_unsupported("a format comes from outside the program");
  struct sink sink = {buffer, room, 0};
  va_list values;
  __builtin_va_copy(values, given);
  for (char letter; (letter = *format++);) {
    if (letter != '%') put(&sink, letter);
    else {
      struct conversion conversion;
      format = __heddle_read_conversion(format, &values, &conversion);
      convert(&sink, &conversion);
    }
  }
  __builtin_va_end(values);
  if (room) buffer[sink.length < room ? sink.length : room - 1] = 0;
  return sink.length;
}

int vsprintf(char *buffer, const char *format, va_list values) {
  return vsnprintf(buffer, __SIZE_MAX__, format, values);
}

int snprintf(char *buffer, size_t room, const char *format, ...) {
  va_list values;
  __builtin_va_start(values, format);
  int length = vsnprintf(buffer, room, format, values);
  __builtin_va_end(values);
  return length;
}

int sprintf(char *buffer, const char *format, ...) {
  va_list values;
  __builtin_va_start(values, format);
  int length = vsprintf(buffer, format, values);
  __builtin_va_end(values);
  return length;
}
