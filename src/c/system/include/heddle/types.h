/* Types under reserved names, for headers that must not declare the public ones. */
#pragma once

typedef __INT8_TYPE__ __int8_t;
typedef __INT16_TYPE__ __int16_t;
typedef __INT32_TYPE__ __int32_t;
typedef __INT64_TYPE__ __int64_t;
typedef __UINT8_TYPE__ __uint8_t;
typedef __UINT16_TYPE__ __uint16_t;
typedef __UINT32_TYPE__ __uint32_t;
typedef __UINT64_TYPE__ __uint64_t;
typedef __INTMAX_TYPE__ __intmax_t;
typedef __UINTMAX_TYPE__ __uintmax_t;
typedef __INTPTR_TYPE__ __intptr_t;
typedef __PTRDIFF_TYPE__ __ssize_t;
typedef int __pid_t;
typedef int __key_t;
typedef int __clockid_t;
typedef unsigned __uid_t;
typedef unsigned __gid_t;
typedef unsigned __id_t;
typedef unsigned __mode_t;
typedef unsigned __useconds_t;
typedef unsigned __socklen_t;
typedef long __time_t;
typedef long __clock_t;
typedef long __suseconds_t;
typedef long __blksize_t;
typedef __UINTPTR_TYPE__ __nlink_t;
typedef __INT64_TYPE__ __off64_t;
typedef __INT64_TYPE__ __loff_t;
typedef __UINT64_TYPE__ __dev_t;
typedef __UINT64_TYPE__ __ino64_t;
typedef void *__timer_t;
typedef struct __locale_struct *__locale_t;
typedef struct { unsigned long __val[128 / sizeof(long)]; } __sigset_t;
typedef struct { int __count, __value; } __mbstate_t;
typedef void (*__sighandler_t)(int);
typedef int (*__compar_fn_t)(const void *, const void *);
typedef int (*__compar_d_fn_t)(const void *, const void *, void *);

/* Where a member of a set lies in an array of `long`. */
#define __WORD_OF(member) ((member) / (8 * sizeof(long)))
#define __BIT_OF(member) (1UL << (member) % (8 * sizeof(long)))

#if _FILE_OFFSET_BITS + 0 == 64 && !defined __LP64__
#if _TIME_BITS + 0 == 64
#error a time_t of 64 bits is not supported in ILP32
#endif
#define __USE_FILE_OFFSET64 1
typedef long long __off_t;
typedef long long __blkcnt_t;
typedef unsigned long long __ino_t;
typedef unsigned long long __rlim_t;
typedef unsigned long long __fsblkcnt_t;
typedef unsigned long long __fsfilcnt_t;
#else
typedef long __off_t;
typedef long __blkcnt_t;
typedef unsigned long __ino_t;
typedef unsigned long __rlim_t;
typedef unsigned long __fsblkcnt_t;
typedef unsigned long __fsfilcnt_t;
#endif
