/* Which names the headers declare. As in glibc, the first header to be included settles it. */
#pragma once

#if defined _GNU_SOURCE
#define _XOPEN_SOURCE 700
#define __USE_GNU 1
#define __USE_XOPEN 1
#elif defined _XOPEN_SOURCE
#define __USE_XOPEN 1
#endif

#if defined _GNU_SOURCE || defined _DEFAULT_SOURCE || defined _BSD_SOURCE || defined _SVID_SOURCE \
  || !(defined __STRICT_ANSI__ || defined _POSIX_SOURCE || defined _POSIX_C_SOURCE \
    || defined _XOPEN_SOURCE || defined _ISOC99_SOURCE || defined _ISOC11_SOURCE)
#define _DEFAULT_SOURCE 1
#define _POSIX_C_SOURCE 200809L
#define __USE_MISC 1
#define __USE_POSIX 1
#define __USE_XOPEN2K8 1
#else
#if !defined __STRICT_ANSI__ && !defined _POSIX_SOURCE && !defined _POSIX_C_SOURCE \
  && !defined _XOPEN_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#if defined _POSIX_SOURCE || defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE || defined _REENTRANT
#define __USE_POSIX 1
#endif
#if _POSIX_C_SOURCE + 0 >= 200809L || _XOPEN_SOURCE + 0 >= 700
#define __USE_XOPEN2K8 1
#endif
#endif

#define __GLIBC__ 2
#define __GLIBC_MINOR__ 36
#define __GLIBC_PREREQ(major, minor) ((major) * 1000 + (minor) <= 2036)
#define __GNUC_PREREQ(major, minor) ((major) * 1000 + (minor) <= 12002)
#define __WORDSIZE __LONG_WIDTH__
#define __LITTLE_ENDIAN 1234
#define __BIG_ENDIAN 4321
#define __PDP_ENDIAN 3412
#define __BYTE_ORDER 1234

#include <sys/cdefs.h>
#include <heddle/types.h>
