#pragma once
#include <features.h>
#include <sys/time.h>
#ifdef __USE_GNU
#include <paths.h>
#endif

struct utmp;
typedef __pid_t pid_t;
struct utmpx {
  short ut_type;
  __pid_t ut_pid;
  char ut_line[32], ut_id[4], ut_user[32], ut_host[256];
  struct { short e_termination, e_exit; } ut_exit;
  int ut_session;
  struct { int tv_sec, tv_usec; } ut_tv;
  int ut_addr_v6[4];
  char __spare[20];
};

#define EMPTY 0
#define BOOT_TIME 2
#define NEW_TIME 3
#define OLD_TIME 4
#define INIT_PROCESS 5
#define LOGIN_PROCESS 6
#define USER_PROCESS 7
#define DEAD_PROCESS 8

void setutxent(void);
void endutxent(void);
struct utmpx *getutxent(void);
struct utmpx *getutxid(const struct utmpx *);
struct utmpx *getutxline(const struct utmpx *);
struct utmpx *pututxline(const struct utmpx *);

#ifdef __USE_GNU
#define _PATH_UTMPX "/var/run/utmp"
#define _PATH_WTMPX "/var/log/wtmp"
#define RUN_LVL 1
#define ACCOUNTING 9
#define UTMPX_FILE "/var/run/utmp"
#define UTMPX_FILENAME "/var/run/utmp"
#define WTMPX_FILE "/var/log/wtmp"
#define WTMPX_FILENAME "/var/log/wtmp"

int utmpxname(const char *);
void updwtmpx(const char *, const struct utmpx *);
void getutmp(const struct utmpx *, struct utmp *);
void getutmpx(const struct utmp *, struct utmpx *);
#endif
