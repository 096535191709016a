#pragma once
#include <features.h>
#include <heddle/stat.h>
#if defined __USE_MISC || defined __USE_XOPEN
#include <heddle/file-modes.h>
#endif
#ifdef __USE_XOPEN2K8
#include <heddle/timespec.h>
#endif

#define S_ISFIFO(mode) (((mode) & 0170000) == 010000)
#define S_ISCHR(mode) (((mode) & 0170000) == 020000)
#define S_ISDIR(mode) (((mode) & 0170000) == 040000)
#define S_ISBLK(mode) (((mode) & 0170000) == 060000)
#define S_ISREG(mode) (((mode) & 0170000) == 0100000)
#define S_ISLNK(mode) (((mode) & 0170000) == 0120000)
#define S_TYPEISMQ(status) 0
#define S_TYPEISSEM(status) 0
#define S_TYPEISSHM(status) 0

int stat(const char *, struct stat *);
int fstat(int, struct stat *);
int chmod(const char *, __mode_t);
__mode_t umask(__mode_t);
int mkdir(const char *, __mode_t);
int mkfifo(const char *, __mode_t);

#ifdef __USE_POSIX
typedef __uid_t uid_t;
typedef __gid_t gid_t;
typedef __mode_t mode_t;
typedef __dev_t dev_t;
typedef __ino_t ino_t;
typedef __nlink_t nlink_t;
typedef __off_t off_t;
typedef __time_t time_t;

#define S_ISSOCK(mode) (((mode) & 0170000) == 0140000)

int lstat(const char *, struct stat *);
int fchmod(int, __mode_t);
#endif

#if defined __USE_MISC || defined __USE_XOPEN
int mknod(const char *, __mode_t, __dev_t);
int mknodat(int, const char *, __mode_t, __dev_t);
#endif

#ifdef __USE_XOPEN2K8
#define UTIME_NOW 0x3fffffffL
#define UTIME_OMIT 0x3ffffffeL

int fstatat(int, const char *, struct stat *, int);
int fchmodat(int, const char *, __mode_t, int);
int mkdirat(int, const char *, __mode_t);
int mkfifoat(int, const char *, __mode_t);
int utimensat(int, const char *, const struct timespec *, int);
int futimens(int, const struct timespec *);
#endif

#ifdef __USE_XOPEN
typedef __blksize_t blksize_t;
typedef __blkcnt_t blkcnt_t;
#endif

#ifdef __USE_MISC
#define S_IREAD 0400
#define S_IWRITE 0200
#define S_IEXEC 0100
#define ACCESSPERMS 0777
#define ALLPERMS 07777
#define DEFFILEMODE 0666
#define S_BLKSIZE 512

int lchmod(const char *, __mode_t);
#endif

#ifdef __USE_GNU
typedef unsigned char __u8;
typedef unsigned short __u16;
typedef unsigned __u32;
typedef unsigned long long __u64;
typedef signed char __s8;
typedef short __s16;
typedef int __s32;
typedef long long __s64;

#define STATX_TYPE 1U
#define STATX_MODE 2U
#define STATX_NLINK 4U
#define STATX_UID 8U
#define STATX_GID 0x10U
#define STATX_ATIME 0x20U
#define STATX_MTIME 0x40U
#define STATX_CTIME 0x80U
#define STATX_INO 0x100U
#define STATX_SIZE 0x200U
#define STATX_BLOCKS 0x400U
#define STATX_BASIC_STATS 0x7ffU
#define STATX_BTIME 0x800U
#define STATX_MNT_ID 0x1000U
#define STATX_DIOALIGN 0x2000U
#define STATX__RESERVED 0x80000000U
#define STATX_ALL 0xfffU
#define STATX_ATTR_COMPRESSED 4
#define STATX_ATTR_IMMUTABLE 0x10
#define STATX_ATTR_APPEND 0x20
#define STATX_ATTR_NODUMP 0x40
#define STATX_ATTR_ENCRYPTED 0x800
#define STATX_ATTR_AUTOMOUNT 0x1000
#define STATX_ATTR_MOUNT_ROOT 0x2000
#define STATX_ATTR_VERITY 0x100000
#define STATX_ATTR_DAX 0x200000

__mode_t getumask(void);
#endif
