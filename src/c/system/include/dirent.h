#pragma once
#include <features.h>
#ifdef __USE_MISC
#include <heddle/posix-limits.h>
#include <linux/limits.h>
#endif

typedef struct __dirstream DIR;
struct dirent {
  __ino_t d_ino;
  __off_t d_off;
  unsigned short d_reclen;
  unsigned char d_type;
  char d_name[256];
};

#define d_fileno d_ino

int closedir(DIR *);
DIR *opendir(const char *);
struct dirent *readdir(DIR *);
void rewinddir(DIR *);

#ifdef __USE_POSIX
int readdir_r(DIR *, struct dirent *, struct dirent **);
#endif

#if defined __USE_MISC || defined __USE_XOPEN
void seekdir(DIR *, long);
long telldir(DIR *);
#endif

#ifdef __USE_XOPEN2K8
typedef __SIZE_TYPE__ size_t;

DIR *fdopendir(int);
int dirfd(DIR *);
int scandir(const char *, struct dirent ***, int (*)(const struct dirent *),
  int (*)(const struct dirent **, const struct dirent **));
int alphasort(const struct dirent **, const struct dirent **);
#endif

#ifdef __USE_XOPEN
typedef __ino_t ino_t;
#endif

#ifdef __USE_MISC
#define PTHREAD_KEYS_MAX 1024
#define PTHREAD_DESTRUCTOR_ITERATIONS 4
#define AIO_PRIO_DELTA_MAX 20
#define PTHREAD_STACK_MIN 16384
#define DELAYTIMER_MAX 2147483647
#define TTY_NAME_MAX 32
#define LOGIN_NAME_MAX 256
#define HOST_NAME_MAX 64
#define MQ_PRIO_MAX 32768
#define SEM_VALUE_MAX 2147483647
#define DT_UNKNOWN 0
#define DT_FIFO 1
#define DT_CHR 2
#define DT_DIR 4
#define DT_BLK 6
#define DT_REG 8
#define DT_LNK 10
#define DT_SOCK 12
#define DT_WHT 14
#define MAXNAMLEN 255
#define IFTODT(mode) ((mode) >> 12 & 15)
#define DTTOIF(type) ((type) << 12)

__ssize_t getdirentries(int, char *, size_t, __off_t *);
#endif

#ifdef __USE_GNU
typedef __ino64_t ino64_t;

int scandirat(int, const char *, struct dirent ***, int (*)(const struct dirent *),
  int (*)(const struct dirent **, const struct dirent **));
int versionsort(const struct dirent **, const struct dirent **);
#endif
