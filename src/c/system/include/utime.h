#pragma once
#include <features.h>

struct utimbuf { __time_t actime, modtime; };

int utime(const char *, const struct utimbuf *);

#ifdef __USE_POSIX
typedef __time_t time_t;
#endif
