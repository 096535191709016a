#pragma once
#include <features.h>

typedef __SIZE_TYPE__ size_t;
struct group { char *gr_name, *gr_passwd; __gid_t gr_gid; char **gr_mem; };

struct group *getgrgid(__gid_t);
struct group *getgrnam(const char *);

#ifdef __USE_POSIX
typedef __gid_t gid_t;

int getgrgid_r(__gid_t, struct group *, char *, size_t, struct group **);
int getgrnam_r(const char *, struct group *, char *, size_t, struct group **);
#endif

#if defined __USE_MISC || defined __USE_XOPEN
void setgrent(void);
void endgrent(void);
struct group *getgrent(void);
#endif

#ifdef __USE_MISC
typedef struct _IO_FILE FILE;

#define NSS_BUFLEN_GROUP 1024

struct group *fgetgrent(FILE *);
int fgetgrent_r(FILE *, struct group *, char *, size_t, struct group **);
int setgroups(size_t, const __gid_t *);
int getgrouplist(const char *, __gid_t, __gid_t *, int *);
int initgroups(const char *, __gid_t);
#endif

#ifdef __USE_GNU
int putgrent(const struct group *, FILE *);
int getgrent_r(struct group *, char *, size_t, struct group **);
#endif
