/* GNU's getopt, which finds options among the operands and moves the operands to the end. */
#include "options.h"

char *strchrnul(const char *text, int wanted);

char *optarg;
int optind = 1;
int opterr = 1;
int optopt = '?';

/* The letters of the current argument that are still to come. */
static char *pending;
/* The operands that were passed over lie from `first_skipped` to just before `end_skipped`. */
static int first_skipped = 1, end_skipped = 1;

static int is_operand(const char *argument) {
  return argument[0] != '-' || !argument[1];
}

/* Moves the skipped operands past the options that have been read since. */
static void move_skipped(char **argv) {
  for (; end_skipped < optind; first_skipped++, end_skipped++) {
    char *option = argv[end_skipped];
    for (int k = end_skipped; k > first_skipped; k--) argv[k] = argv[k - 1];
    if (first_skipped < end_skipped) argv[first_skipped] = option;
  }
}

/* Goes to the next argument that is to be returned, and says whether there is one. */
static int advance(int argc, char **argv, char mode) {
  if (end_skipped > optind) end_skipped = optind;
  if (first_skipped > optind) first_skipped = optind;
  move_skipped(argv);
  if (!mode) {
    while (optind < argc && is_operand(argv[optind])) end_skipped = ++optind;
  }
  if (optind < argc && !strncmp(argv[optind], "--", 3)) {
    optind++;
    move_skipped(argv);
    end_skipped = optind = argc;
  }
  if (optind < argc) return mode == '-' || !is_operand(argv[optind]);
  if (first_skipped < end_skipped) optind = first_skipped;
  return 0;
}

static int complaint(int option, int result) {
  optopt = option;
  return result;
}

/* The option with this name, or the only one that it abbreviates. Otherwise -1. */
static int find_long(const struct option *options, const char *name, size_t length) {
  int found = -1, is_ambiguous = 0;
  for (int k = 0; options[k].name; k++) {
    const struct option *option = &options[k];
    if (strncmp(option->name, name, length)) continue;
    if (!option->name[length]) return k;
    if (found < 0) found = k;
    const struct option *first = &options[found];
    if (option->has_arg != first->has_arg || option->flag != first->flag) is_ambiguous = 1;
    if (option->val != first->val) is_ambiguous = 1;
  }
  return is_ambiguous ? -1 : found;
}

static int read_long(int argc, char **argv, int missing, const struct option *options, int *index) {
  char *name = argv[optind++] + 2, *end = strchrnul(name, '=');
  int k = find_long(options, name, end - name);
  if (k < 0) return complaint(0, '?');
  if (*end) {
    if (options[k].has_arg == NO_ARGUMENT) return complaint(options[k].val, '?');
    optarg = end + 1;
  } else if (options[k].has_arg == REQUIRED_ARGUMENT) {
    if (optind == argc) return complaint(options[k].val, missing);
    optarg = argv[optind++];
  }
  return select_long(options, k, index);
}

static int read_short(int argc, char **argv, int missing, const char *letters) {
  char letter = *pending++, *rest = *pending ? pending : 0;
  const char *entry = letter == ':' || letter == ';' ? 0 : strchr(letters, letter);
  int takes_argument = entry && entry[1] == ':';
  if (!rest || takes_argument) {
    pending = 0;
    optind++;
  }
  if (!entry) return complaint(letter, '?');
  if (takes_argument && (rest || entry[2] == ':')) optarg = rest;
  else if (takes_argument) {
    if (optind == argc) return complaint(letter, missing);
    optarg = argv[optind++];
  }
  return letter;
}

int getopt_long(int argc, char **argv, const char *letters, const struct option *options,
                int *index) {
  char mode = *letters == '+' || *letters == '-' ? *letters++ : 0;
  int missing = *letters == ':' ? ':' : '?';
  optarg = 0;
  if (optind == 0) {
    optind = first_skipped = end_skipped = 1;
    pending = 0;
  }
#ifndef __HEDDLE_ARGUMENTS__
  if (argv >= __heddle_argv && argv <= __heddle_argv + __heddle_argc) {
    return __heddle_unknown_option(argc, mode, letters, options, index);
  }
#endif
  if (!pending) {
    if (!advance(argc, argv, mode)) return -1;
    if (is_operand(argv[optind])) {
      optarg = argv[optind++];
      return 1;
    }
    if (options && argv[optind][1] == '-') return read_long(argc, argv, missing, options, index);
    pending = argv[optind] + 1;
  }
  return read_short(argc, argv, missing, letters);
}

int getopt(int argc, char **argv, const char *letters) {
  return getopt_long(argc, argv, letters, 0, 0);
}
