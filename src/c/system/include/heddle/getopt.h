/* The part of <getopt.h> that is in POSIX. */
#pragma once

extern char *optarg;
extern int optind, opterr, optopt;

int getopt(int, char *const *, const char *);
