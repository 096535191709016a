/* The status of a file. */
#pragma once
#include <heddle/timespec.h>

#ifdef __LP64__
struct stat {
  __dev_t st_dev;
  __ino_t st_ino;
  __nlink_t st_nlink;
  __mode_t st_mode;
  __uid_t st_uid;
  __gid_t st_gid;
  __dev_t st_rdev;
  __off_t st_size;
  __blksize_t st_blksize;
  __blkcnt_t st_blocks;
  struct timespec st_atim, st_mtim, st_ctim;
  long __spare[3];
};
#elif defined __USE_FILE_OFFSET64
struct stat {
  __dev_t st_dev;
  int __first_gap[2];
  __mode_t st_mode;
  __nlink_t st_nlink;
  __uid_t st_uid;
  __gid_t st_gid;
  __dev_t st_rdev;
  int __second_gap;
  __off_t st_size;
  __blksize_t st_blksize;
  __blkcnt_t st_blocks;
  struct timespec st_atim, st_mtim, st_ctim;
  __ino_t st_ino;
};
#else
struct stat {
  __dev_t st_dev;
  int __first_gap;
  __ino_t st_ino;
  __mode_t st_mode;
  __nlink_t st_nlink;
  __uid_t st_uid;
  __gid_t st_gid;
  __dev_t st_rdev;
  int __second_gap;
  __off_t st_size;
  __blksize_t st_blksize;
  __blkcnt_t st_blocks;
  struct timespec st_atim, st_mtim, st_ctim;
  long __spare[2];
};
#endif

#define st_atime st_atim.tv_sec
#define st_mtime st_mtim.tv_sec
#define st_ctime st_ctim.tv_sec
