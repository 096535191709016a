#include <assert.h>
#include <getopt.h>
#include <string.h>

static void short_options(void) {
  char *argv[] = {"p", "x", "-ab3", "-b", "4", "-z", "y", "--", "-a", 0};
  assert(getopt(9, argv, "ab:") == 'a' && optind == 2);
  assert(getopt(9, argv, "ab:") == 'b' && !strcmp(optarg, "3"));
  assert(getopt(9, argv, "ab:") == 'b' && !strcmp(optarg, "4"));
  assert(getopt(9, argv, "ab:") == '?' && optopt == 'z');
  assert(getopt(9, argv, "ab:") == -1 && optind == 6);
  assert(!strcmp(argv[6], "x") && !strcmp(argv[7], "y") && !strcmp(argv[8], "-a"));
}

static void long_options(void) {
  int quiet = 0, index;
  struct option options[] = {
    {"size", required_argument, 0, 's'},
    {"silent", no_argument, &quiet, 1},
    {0},
  };
  char *argv[] = {"p", "--size=2", "--sil", "--si", "--size", 0};
  assert(getopt_long(5, argv, ":", options, &index) == 's' && !strcmp(optarg, "2"));
  assert(getopt_long(5, argv, ":", options, &index) == 0 && quiet && index == 1);
  assert(getopt_long(5, argv, ":", options, &index) == '?');
  assert(getopt_long(5, argv, ":", options, &index) == ':' && optopt == 's');
  assert(getopt_long(5, argv, ":", options, &index) == -1);
}

int main(void) {
  opterr = 0;
  short_options();
  optind = 0;
  long_options();
}
