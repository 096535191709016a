#pragma once
#include <features.h>
#ifdef __USE_POSIX
#include <heddle/pthread-types.h>
#include <heddle/thread-attributes.h>
#endif
#ifdef __USE_MISC
#include <endian.h>
#include <sys/select.h>
#endif

typedef __SIZE_TYPE__ size_t;
typedef __ssize_t ssize_t;
typedef __pid_t pid_t;
typedef __uid_t uid_t;
typedef __gid_t gid_t;
typedef __mode_t mode_t;
typedef __dev_t dev_t;
typedef __ino_t ino_t;
typedef __nlink_t nlink_t;
typedef __off_t off_t;
typedef __blkcnt_t blkcnt_t;
typedef __fsblkcnt_t fsblkcnt_t;
typedef __fsfilcnt_t fsfilcnt_t;
typedef __time_t time_t;
typedef __clockid_t clockid_t;
typedef __timer_t timer_t;
typedef __int8_t int8_t;
typedef __int16_t int16_t;
typedef __int32_t int32_t;
typedef __int64_t int64_t;
typedef __uint8_t u_int8_t;
typedef __uint16_t u_int16_t;
typedef __uint32_t u_int32_t;
typedef __uint64_t u_int64_t;
typedef long register_t;

#if defined __USE_XOPEN || defined __USE_XOPEN2K8
typedef __id_t id_t;
typedef __blksize_t blksize_t;
typedef __clock_t clock_t;
#endif

#if defined __USE_MISC || defined __USE_XOPEN
typedef __key_t key_t;
typedef __suseconds_t suseconds_t;
#endif

#ifdef __USE_XOPEN
typedef __useconds_t useconds_t;
#endif

#ifdef __USE_MISC
typedef __loff_t loff_t;
typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned u_int;
typedef unsigned long u_long;
typedef unsigned short ushort;
typedef unsigned uint;
typedef unsigned long ulong;
typedef __int64_t quad_t;
typedef __uint64_t u_quad_t;
typedef int daddr_t;
typedef char *caddr_t;
#endif

#ifdef __USE_GNU
typedef __ino64_t ino64_t;
typedef __off64_t off64_t;
#endif
