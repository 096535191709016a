#pragma once
#include <features.h>
#ifdef __USE_MISC
#include <strings.h>
#endif

typedef __SIZE_TYPE__ size_t;

#define NULL ((void *) 0)

void *memcpy(void *, const void *, size_t);
void *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t);
int memcmp(const void *, const void *, size_t);
void *memchr(const void *, int, size_t);
char *strcpy(char *, const char *);
char *strncpy(char *, const char *, size_t);
char *strcat(char *, const char *);
char *strncat(char *, const char *, size_t);
int strcmp(const char *, const char *);
int strncmp(const char *, const char *, size_t);
int strcoll(const char *, const char *);
size_t strxfrm(char *, const char *, size_t);
char *strchr(const char *, int);
char *strrchr(const char *, int);
size_t strcspn(const char *, const char *);
size_t strspn(const char *, const char *);
char *strpbrk(const char *, const char *);
char *strstr(const char *, const char *);
char *strtok(char *, const char *);
size_t strlen(const char *);
char *strerror(int);

#ifdef __USE_POSIX
char *strtok_r(char *, const char *, char **);
#endif

#if defined __USE_XOPEN || defined __USE_XOPEN2K8
char *strdup(const char *);
#endif

#if defined __USE_MISC || defined __USE_XOPEN
void *memccpy(void *, const void *, int, size_t);
#endif

#ifdef __USE_XOPEN2K8
typedef __locale_t locale_t;

int strcoll_l(const char *, const char *, locale_t);
size_t strxfrm_l(char *, const char *, size_t, locale_t);
char *strndup(const char *, size_t);
size_t strnlen(const char *, size_t);
char *strerror_l(int, locale_t);
char *strsignal(int);
char *stpcpy(char *, const char *);
char *stpncpy(char *, const char *, size_t);
#endif

#ifdef __USE_MISC
void explicit_bzero(void *, size_t);
char *strsep(char **, const char *);
#endif

#ifdef __USE_GNU
#define strdupa(text) \
  ({ const char *__text = (text); strcpy(__builtin_alloca(strlen(__text) + 1), __text); })
#define strndupa(text, most) ({ \
  const char *__text = (text); \
  size_t __length = strnlen(__text, most); \
  char *__copy = __builtin_alloca(__length + 1); \
  __copy[__length] = 0; \
  (char *) memcpy(__copy, __text, __length); \
})

void *rawmemchr(const void *, int);
void *memrchr(const void *, int, size_t);
char *strchrnul(const char *, int);
char *strcasestr(const char *, const char *);
void *memmem(const void *, size_t, const void *, size_t);
void *mempcpy(void *, const void *, size_t);
const char *strerrordesc_np(int);
const char *strerrorname_np(int);
const char *sigabbrev_np(int);
const char *sigdescr_np(int);
int strverscmp(const char *, const char *);
char *strfry(char *);
void *memfrob(void *, size_t);
char *basename(const char *);
#endif

#ifdef __USE_GNU
char *strerror_r(int, char *, size_t);
#elif defined __USE_POSIX
int strerror_r(int, char *, size_t) __asm__("__xpg_strerror_r");
#endif
