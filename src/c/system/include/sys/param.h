#pragma once
#include <features.h>
#include <endian.h>
#include <limits.h>
#include <linux/limits.h>
#include <signal.h>
#include <sys/types.h>

#define HZ 100
#define EXEC_PAGESIZE 4096
#define NOGROUP (-1)
#define MAXHOSTNAMELEN 64
#define MAXSYMLINKS 20
#define NOFILE 256
#define NCARGS 131072
#define NBBY 8
#define NGROUPS 65536
#define CANBSIZ 255
#define MAXPATHLEN 4096
#define DEV_BSIZE 512
#define NULL ((void *) 0)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define howmany(x, unit) (((x) + ((unit) - 1)) / (unit))
#define roundup(x, unit) (howmany(x, unit) * (unit))
#define powerof2(x) (((x) & ((x) - 1)) == 0)
#define setbit(bytes, at) ((bytes)[(at) / 8] |= 1 << (at) % 8)
#define clrbit(bytes, at) ((bytes)[(at) / 8] &= ~(1 << (at) % 8))
#define isset(bytes, at) ((bytes)[(at) / 8] & 1 << (at) % 8)
#define isclr(bytes, at) (!isset(bytes, at))

#ifdef __LP64__
#define NODEV 18446744073709551615UL
#else
#define NODEV 18446744073709551615ULL
#endif
