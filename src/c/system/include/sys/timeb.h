#pragma once
#include <features.h>

typedef __time_t time_t;
struct timeb { time_t time; unsigned short millitm; short timezone, dstflag; };

int ftime(struct timeb *);
