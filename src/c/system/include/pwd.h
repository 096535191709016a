#pragma once
#include <features.h>

typedef __SIZE_TYPE__ size_t;
struct passwd {
  char *pw_name, *pw_passwd;
  __uid_t pw_uid;
  __gid_t pw_gid;
  char *pw_gecos, *pw_dir, *pw_shell;
};

struct passwd *getpwuid(__uid_t);
struct passwd *getpwnam(const char *);

#ifdef __USE_POSIX
typedef __uid_t uid_t;
typedef __gid_t gid_t;

int getpwuid_r(__uid_t, struct passwd *, char *, size_t, struct passwd **);
int getpwnam_r(const char *, struct passwd *, char *, size_t, struct passwd **);
#endif

#if defined __USE_MISC || defined __USE_XOPEN
void setpwent(void);
void endpwent(void);
struct passwd *getpwent(void);
#endif

#ifdef __USE_MISC
typedef struct _IO_FILE FILE;

#define NSS_BUFLEN_PASSWD 1024

struct passwd *fgetpwent(FILE *);
int putpwent(const struct passwd *, FILE *);
int getpwent_r(struct passwd *, char *, size_t, struct passwd **);
int fgetpwent_r(FILE *, struct passwd *, char *, size_t, struct passwd **);
#endif

#ifdef __USE_GNU
int getpw(__uid_t, char *);
#endif
