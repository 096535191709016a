/* getopt over arguments that are not known. It gives any result that it could, approximately. */
#include "options.h"
#include "ranges.h"

#define ANY(min, max) __heddle_approximate(min, max, "the options are not known without --args")

extern int __heddle_arguments_have_moved;

static void give_argument(int kind) {
  if (kind == REQUIRED_ARGUMENT || (kind != NO_ARGUMENT && ANY(0, 1))) {
    optarg = __heddle_system_text();
  }
}

int __heddle_unknown_option(int argc, char mode, const char *letters, const struct option *options,
                            int *index) {
  if (argc <= 1) return -1;
  __heddle_arguments_have_moved = 1;
  int next = ANY(1, INT_MAX);
  optind = next < argc ? next : argc;
  if (ANY(0, 1)) return -1;
  for (const char *entry = letters; *entry; entry++) {
    if (*entry == ':' || ANY(0, 1)) continue;
    if (entry[1] == ':') give_argument(entry[2] == ':' ? OPTIONAL_ARGUMENT : REQUIRED_ARGUMENT);
    return *entry;
  }
  for (int k = 0; options && options[k].name; k++) {
    if (ANY(0, 1)) continue;
    give_argument(options[k].has_arg);
    return select_long(options, k, index);
  }
  if (mode == '-' && ANY(0, 1)) {
    give_argument(REQUIRED_ARGUMENT);
    return 1;
  }
  optopt = ANY(INT_MIN, INT_MAX);
  return *letters == ':' && ANY(0, 1) ? ':' : '?';
}
