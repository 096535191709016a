/* The state and the arguments of getopt. */
#pragma once
#include "text.h"

enum { NO_ARGUMENT, REQUIRED_ARGUMENT, OPTIONAL_ARGUMENT };

struct option {
  const char *name;
  int has_arg;
  int *flag;
  int val;
};

extern char *optarg;
extern int optind, opterr, optopt;

/* What finding a long option returns. */
static inline int select_long(const struct option *options, int k, int *index) {
  if (index) *index = k;
  if (!options[k].flag) return options[k].val;
  *options[k].flag = options[k].val;
  return 0;
}

/* `letters` comes without its leading '+' or '-', which is `mode`. */
int __heddle_unknown_option(int argc, char mode, const char *letters, const struct option *options,
                            int *index);
