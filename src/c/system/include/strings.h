#pragma once
#include <features.h>

typedef __SIZE_TYPE__ size_t;

int bcmp(const void *, const void *, size_t);
void bcopy(const void *, void *, size_t);
void bzero(void *, size_t);
char *index(const char *, int);
char *rindex(const char *, int);
int ffs(int);
int strcasecmp(const char *, const char *);
int strncasecmp(const char *, const char *, size_t);

#ifdef __USE_XOPEN2K8
typedef __locale_t locale_t;

int strcasecmp_l(const char *, const char *, locale_t);
int strncasecmp_l(const char *, const char *, size_t, locale_t);
#endif

#ifdef __USE_MISC
int ffsl(long);
int ffsll(long long);
#endif
