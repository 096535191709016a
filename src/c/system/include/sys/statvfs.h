#pragma once
#include <features.h>

typedef __fsblkcnt_t fsblkcnt_t;
typedef __fsfilcnt_t fsfilcnt_t;
struct statvfs {
  unsigned long f_bsize, f_frsize;
  __fsblkcnt_t f_blocks, f_bfree, f_bavail;
  __fsfilcnt_t f_files, f_ffree, f_favail;
  unsigned long f_fsid;
  int : sizeof(long) == 8 ? 0 : 32;
  unsigned long f_flag, f_namemax;
  int __spare[6];
};

#define ST_RDONLY 1
#define ST_NOSUID 2

int statvfs(const char *, struct statvfs *);
int fstatvfs(int, struct statvfs *);

#ifdef __USE_GNU
#define ST_NODEV 4
#define ST_NOEXEC 8
#define ST_SYNCHRONOUS 16
#define ST_MANDLOCK 64
#define ST_WRITE 128
#define ST_APPEND 256
#define ST_IMMUTABLE 512
#define ST_NOATIME 1024
#define ST_NODIRATIME 2048
#define ST_RELATIME 4096
#endif
