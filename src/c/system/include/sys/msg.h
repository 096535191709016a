#pragma once
#include <features.h>
#include <sys/ipc.h>

typedef __SIZE_TYPE__ size_t;
typedef __ssize_t ssize_t;
typedef __pid_t pid_t;
typedef __time_t time_t;
typedef unsigned long msgqnum_t;
typedef unsigned long msglen_t;
struct msqid_ds {
  struct ipc_perm msg_perm;
  union { __time_t msg_stime; char __msg_stime_room[8]; };
  union { __time_t msg_rtime; char __msg_rtime_room[8]; };
  union { __time_t msg_ctime; char __msg_ctime_room[8]; };
  unsigned long __bytes;
  msgqnum_t msg_qnum;
  msglen_t msg_qbytes;
  __pid_t msg_lspid, msg_lrpid;
  long __spare[2];
};

#define MSG_NOERROR 010000

int msgctl(int, int, struct msqid_ds *);
int msgget(key_t, int);
ssize_t msgrcv(int, void *, size_t, long, int);
int msgsnd(int, const void *, size_t, int);

#ifdef __USE_MISC
#define MSG_STAT 11
#define MSG_INFO 12
#define MSG_STAT_ANY 13
#endif

#ifdef __USE_GNU
struct msgbuf { long mtype; char mtext[1]; };

#define MSG_EXCEPT 020000
#define MSG_COPY 040000
#endif
