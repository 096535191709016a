#pragma once
#include <features.h>
#include <sys/stat.h>
#include <sys/types.h>

typedef int (*__ftw_func_t)(const char *, const struct stat *, int);

#define FTW_F 0
#define FTW_D 1
#define FTW_DNR 2
#define FTW_NS 3

int ftw(const char *, __ftw_func_t, int);

#if defined __USE_MISC || defined __USE_XOPEN
#define FTW_SL 4
#endif

#ifdef __USE_XOPEN
struct FTW { int base, level; };
typedef int (*__nftw_func_t)(const char *, const struct stat *, int, struct FTW *);

#define FTW_DP 5
#define FTW_SLN 6
#define FTW_PHYS 1
#define FTW_MOUNT 2
#define FTW_CHDIR 4
#define FTW_DEPTH 8

int nftw(const char *, __nftw_func_t, int, int);
#endif

#ifdef __USE_GNU
#define FTW_ACTIONRETVAL 16
#define FTW_CONTINUE 0
#define FTW_STOP 1
#define FTW_SKIP_SUBTREE 2
#define FTW_SKIP_SIBLINGS 3
#endif
