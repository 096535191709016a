#pragma once
#include <features.h>
#include <sys/ipc.h>
#include <sys/types.h>

struct semid_ds {
  struct ipc_perm sem_perm;
  __time_t sem_otime, __high_otime, sem_ctime, __high_ctime;
  unsigned long sem_nsems, __spare[2];
};
struct sembuf { unsigned short sem_num; short sem_op, sem_flg; };

#define SEM_UNDO 0x1000
#define GETPID 11
#define GETVAL 12
#define GETALL 13
#define GETNCNT 14
#define GETZCNT 15
#define SETVAL 16
#define SETALL 17

int semctl(int, int, int, ...);
int semget(key_t, int, int);
int semop(int, struct sembuf *, size_t);

#ifdef __USE_MISC
#define SEM_STAT 18
#define SEM_INFO 19
#define SEM_STAT_ANY 20
#endif

#ifdef __USE_GNU
int semtimedop(int, struct sembuf *, size_t, const struct timespec *);
#endif
