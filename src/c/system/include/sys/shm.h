#pragma once
#include <features.h>
#include <sys/ipc.h>

typedef __SIZE_TYPE__ size_t;
typedef __time_t time_t;
typedef unsigned long shmatt_t;
struct shmid_ds {
  struct ipc_perm shm_perm;
  size_t shm_segsz;
  union { __time_t shm_atime; char __shm_atime_room[8]; };
  union { __time_t shm_dtime; char __shm_dtime_room[8]; };
  union { __time_t shm_ctime; char __shm_ctime_room[8]; };
  __pid_t shm_cpid, shm_lpid;
  shmatt_t shm_nattch;
  long __spare[2];
};

#define SHM_R 0400
#define SHM_W 0200
#define SHM_RDONLY 010000
#define SHM_RND 020000
#define SHM_REMAP 040000
#define SHM_EXEC 0100000
#define SHM_LOCK 11
#define SHM_UNLOCK 12
#define SHMLBA 4096

int shmctl(int, int, struct shmid_ds *);
int shmget(key_t, size_t, int);
void *shmat(int, const void *, int);
int shmdt(const void *);

#ifdef __USE_XOPEN
typedef __pid_t pid_t;
#endif

#ifdef __USE_MISC
#define SHM_STAT 13
#define SHM_INFO 14
#define SHM_STAT_ANY 15
#define SHM_DEST 01000
#define SHM_LOCKED 02000
#define SHM_HUGETLB 04000
#define SHM_NORESERVE 010000
#endif
