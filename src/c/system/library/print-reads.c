/* The reads that printing makes, which can race or go astray. */
#include "conversion.h"
#include "text.h"

void __heddle_read_format(const char *format, va_list given) {
  if (is_unknown(format)) __heddle_unsupported("a format comes from outside the program");
  va_list values;
  __builtin_va_copy(values, given);
  for (char letter; (letter = *format++);) {
    if (letter != '%') continue;
    struct conversion conversion;
    format = __heddle_read_conversion(format, &values, &conversion);
    if (conversion.letter == 'n') __heddle_unsupported("the conversion %n is not modelled");
    if (conversion.letter != 's' || !conversion.pointer) continue;
    if (!is_unknown(conversion.pointer)) length_of_text(&conversion);
  }
  __builtin_va_end(values);
}
