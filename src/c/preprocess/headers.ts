/**
 * The standard headers, cut down to what threaded programs use. Constants, and the sizes of the
 * thread types, are those of glibc on x86, so a file means the same with either set of headers.
 */

import { threadHeaders } from "./thread-headers.js";

/** Often included and seldom used. A call of one of their functions is a call without a body. */
const seldomNeeded = [
  "err.h",
  "features.h",
  "getopt.h",
  "locale.h",
  "sys/ipc.h",
  "sys/mman.h",
  "sys/msg.h",
  "sys/param.h",
  "sys/resource.h",
  "sys/sem.h",
  "sys/shm.h",
  "sys/stat.h",
  "sys/syscall.h",
  "sys/sysinfo.h",
  "sys/times.h",
  "sys/wait.h",
];

/** In the tables, the line `@ A=1 B=2` is short for two `#define`s. */
export function standardHeader(name: string): string | undefined {
  if (seldomNeeded.includes(name)) return "#include <sys/types.h>";
  const table = Object.hasOwn(threadHeaders, name) ? threadHeaders : headers;
  if (!Object.hasOwn(table, name)) return undefined;
  const header = table[name];
  return (typeof header === "string" ? header : header()).replace(/^@.*/gm, (line) =>
    line.slice(1).replace(/ ([^=]+)=(\S*)/g, "#define $1 $2\n"),
  );
}

const headers: Record<string, string | (() => string)> = {
  "stdint.h": integerHeader,
  "inttypes.h": formatHeader,

  "assert.h": `#undef assert
#ifdef NDEBUG
#define assert(...) ((void) 0)
#else
void __assert_fail(const char *, const char *, unsigned, const char *);
#define assert(...) ((__VA_ARGS__) ? (void) 0 : __assert_fail(#__VA_ARGS__, __FILE__, __LINE__, __func__))
#endif
#define static_assert _Static_assert`,

  "endian.h": "@ LITTLE_ENDIAN=1234 BIG_ENDIAN=4321 BYTE_ORDER=1234",

  "bits/size.h": `typedef __SIZE_TYPE__ size_t;
#define NULL ((void *) 0)`,

  "stddef.h": `#include <bits/size.h>
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef __WCHAR_TYPE__ wchar_t;
typedef struct { _Alignas(16) char __size[sizeof(long) == 8 ? 32 : 48]; } max_align_t;
#define offsetof(type, member) __builtin_offsetof(type, member)`,

  "stdbool.h": "@ bool=_Bool true=1 false=0 __bool_true_false_are_defined=1",
  "stdalign.h": "@ alignas=_Alignas alignof=_Alignof",
  "stdnoreturn.h": "@ noreturn=_Noreturn",
  "iso646.h":
    "@ and=&& or=|| not=! not_eq=!= bitand=& bitor=| xor=^ compl=~ and_eq=&= or_eq=|= xor_eq=^=",
  "malloc.h": "#include <stdlib.h>",
  "sys/errno.h": "#include <errno.h>",
  "memory.h": "#include <string.h>",
  "strings.h": "#include <string.h>",

  "alloca.h": `#include <bits/size.h>
void *alloca(size_t);`,

  "stdarg.h": `typedef __builtin_va_list va_list;
@ va_start=__builtin_va_start va_arg=__builtin_va_arg va_end=__builtin_va_end va_copy=__builtin_va_copy`,

  "limits.h": `@ CHAR_BIT=8 SCHAR_MIN=(-128) SCHAR_MAX=127 UCHAR_MAX=255 CHAR_MIN=(-128) CHAR_MAX=127
@ SHRT_MIN=(-32768) SHRT_MAX=32767 USHRT_MAX=65535
@ INT_MIN=(-INT_MAX-1) INT_MAX=2147483647 UINT_MAX=4294967295U
@ LONG_MIN=(-LONG_MAX-1) LONG_MAX=__LONG_MAX__ ULONG_MAX=(LONG_MAX*2UL+1)
@ LLONG_MIN=(-LLONG_MAX-1) LLONG_MAX=__LONG_LONG_MAX__ ULLONG_MAX=(LLONG_MAX*2ULL+1)
@ SSIZE_MAX=__PTRDIFF_MAX__ PATH_MAX=4096 SEM_VALUE_MAX=2147483647 PTHREAD_STACK_MIN=16384`,

  "float.h": `@ FLT_MAX=0x1.fffffep127F FLT_MIN=0x1p-126F FLT_EPSILON=0x1p-23F FLT_DIG=6
@ DBL_MAX=0x1.fffffffffffffp1023 DBL_MIN=0x1p-1022 DBL_EPSILON=0x1p-52 DBL_DIG=15`,

  "errno.h": `_Thread_local int errno;
@ errno=errno EPERM=1 ENOENT=2 ESRCH=3 EINTR=4 EIO=5 EBADF=9 EAGAIN=11 EWOULDBLOCK=11 ENOMEM=12
@ EACCES=13 EFAULT=14 EBUSY=16 EEXIST=17 ENODEV=19 EINVAL=22 ENOSPC=28 EPIPE=32 EDOM=33 ERANGE=34
@ EDEADLK=35 ENOSYS=38 EOVERFLOW=75 ENOTSUP=95 ETIMEDOUT=110 ECANCELED=125 EOWNERDEAD=130`,

  "sys/types.h": `#include <bits/size.h>
#include <bits/pthreadtypes.h>
#include <endian.h>
typedef __PTRDIFF_TYPE__ ssize_t;
typedef int pid_t, clockid_t;
typedef unsigned uid_t, gid_t, mode_t, useconds_t, uint, u_int;
typedef long off_t, time_t, clock_t, suseconds_t;
typedef unsigned long ulong, u_long;
typedef unsigned short ushort, u_short;
typedef unsigned char u_char;
typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef __INT64_TYPE__ int64_t;`,

  "stdlib.h": `#include <sys/types.h>
@ EXIT_SUCCESS=0 EXIT_FAILURE=1 RAND_MAX=2147483647
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *);
void *aligned_alloc(size_t, size_t), *alloca(size_t);
void abort(void), exit(int), _Exit(int), srand(unsigned), srandom(unsigned);
int atexit(void (*)(void)), rand(void), rand_r(unsigned *), abs(int), atoi(const char *);
long random(void), labs(long), atol(const char *), strtol(const char *, char **, int);
long long llabs(long long), atoll(const char *), strtoll(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
double atof(const char *), strtod(const char *, char **), drand48(void);
char *getenv(const char *);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));`,

  "stdio.h": `#include <bits/size.h>
@ EOF=(-1) BUFSIZ=8192 SEEK_SET=0 SEEK_CUR=1 SEEK_END=2 _IOFBF=0 _IOLBF=1 _IONBF=2
typedef __PTRDIFF_TYPE__ ssize_t;
typedef struct _IO_FILE FILE;
extern FILE *stdin, *stdout, *stderr;
int printf(const char *, ...), fprintf(FILE *, const char *, ...);
int vprintf(const char *, __builtin_va_list), vfprintf(FILE *, const char *, __builtin_va_list);
int sprintf(char *, const char *, ...), snprintf(char *, size_t, const char *, ...);
int scanf(const char *, ...), fscanf(FILE *, const char *, ...), sscanf(const char *, const char *, ...);
int puts(const char *), fputs(const char *, FILE *), putchar(int), putc(int, FILE *), fputc(int, FILE *);
int getchar(void), getc(FILE *), fgetc(FILE *), fflush(FILE *), fclose(FILE *), feof(FILE *);
int setvbuf(FILE *, char *, int, size_t);
void perror(const char *), setbuf(FILE *, char *);
FILE *fopen(const char *, const char *);
char *fgets(char *, int, FILE *);
size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);`,

  "string.h": `#include <bits/size.h>
void *memset(void *, int, size_t), *memchr(const void *, int, size_t), bzero(void *, size_t);
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t);
int memcmp(const void *, const void *, size_t);
int strcmp(const char *, const char *), strncmp(const char *, const char *, size_t);
size_t strlen(const char *), strnlen(const char *, size_t);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t);
char *strcat(char *, const char *), *strncat(char *, const char *, size_t);
char *strchr(const char *, int), *strrchr(const char *, int), *strstr(const char *, const char *);
char *strdup(const char *), *strtok(char *, const char *), *strerror(int);`,

  "unistd.h": `#include <bits/size.h>
@ STDIN_FILENO=0 STDOUT_FILENO=1 STDERR_FILENO=2 _SC_PAGESIZE=30 _SC_NPROCESSORS_ONLN=84
@ _POSIX_VERSION=200809L _POSIX_THREADS=200809L _POSIX_BARRIERS=200809L _POSIX_SEMAPHORES=200809L
@ _POSIX_SPIN_LOCKS=200809L _POSIX_READER_WRITER_LOCKS=200809L _POSIX_TIMEOUTS=200809L
@ _POSIX_TIMERS=200809L _POSIX_PRIORITY_SCHEDULING=200809L
typedef __PTRDIFF_TYPE__ ssize_t, intptr_t;
typedef int pid_t;
typedef unsigned useconds_t;
unsigned sleep(unsigned);
int usleep(useconds_t), close(int), pause(void);
void _exit(int);
pid_t getpid(void), fork(void);
long sysconf(int);
ssize_t read(int, void *, size_t), write(int, const void *, size_t);`,

  "fcntl.h": `@ O_RDONLY=0 O_WRONLY=1 O_RDWR=2 O_CREAT=64 O_EXCL=128 O_TRUNC=512 O_APPEND=1024
int open(const char *, int, ...);`,

  "time.h": `#include <bits/size.h>
@ CLOCK_REALTIME=0 CLOCK_MONOTONIC=1 CLOCKS_PER_SEC=1000000L TIME_UTC=1
typedef long time_t, clock_t;
typedef int clockid_t;
struct timespec { time_t tv_sec; long tv_nsec; };
time_t time(time_t *);
clock_t clock(void);
double difftime(time_t, time_t);
int timespec_get(struct timespec *, int);
int nanosleep(const struct timespec *, struct timespec *), clock_gettime(clockid_t, struct timespec *);`,

  "sys/time.h": `#include <time.h>
struct timeval { time_t tv_sec; long tv_usec; };
int gettimeofday(struct timeval *, void *);`,

  "math.h": `@ M_PI=3.14159265358979323846 M_E=2.7182818284590452354
double sqrt(double), fabs(double), floor(double), ceil(double), round(double), exp(double);
double log(double), log2(double), log10(double), sin(double), cos(double), tan(double), atan(double);
double pow(double, double), fmod(double, double), fmin(double, double), fmax(double, double);
float sqrtf(float), fabsf(float);`,

  "ctype.h": `int isalnum(int), isalpha(int), isdigit(int), isxdigit(int), islower(int), isupper(int);
int isspace(int), isprint(int), ispunct(int), iscntrl(int), tolower(int), toupper(int);`,

  "signal.h": `#include <sys/types.h>
@ SIGHUP=1 SIGINT=2 SIGQUIT=3 SIGABRT=6 SIGKILL=9 SIGUSR1=10 SIGSEGV=11 SIGUSR2=12 SIGPIPE=13
@ SIGALRM=14 SIGTERM=15 SIG_DFL=((void(*)(int))0) SIG_IGN=((void(*)(int))1) SIG_ERR=((void(*)(int))-1)
typedef int sig_atomic_t;
void (*signal(int, void (*)(int)))(int);
int raise(int), kill(pid_t, int), pthread_kill(pthread_t, int);`,
};

function integerHeader(): string {
  return `#include <bits/size.h>
#ifdef __LP64__
#define INT64_C(value) value ## L
#define UINT64_C(value) value ## UL
#else
#define INT64_C(value) value ## LL
#define UINT64_C(value) value ## ULL
#endif
typedef signed char int8_t, int_fast8_t;
typedef unsigned char uint8_t, uint_fast8_t;
typedef short int16_t;
typedef unsigned short uint16_t;
typedef int int32_t;
typedef unsigned uint32_t;
typedef __INT64_TYPE__ int64_t, int_fast64_t, intmax_t;
typedef __UINT64_TYPE__ uint64_t, uint_fast64_t, uintmax_t;
typedef __INTPTR_TYPE__ intptr_t, int_fast16_t, int_fast32_t;
typedef __UINTPTR_TYPE__ uintptr_t, uint_fast16_t, uint_fast32_t;
${eachWidth((n) => `typedef int${n}_t int_least${n}_t; typedef uint${n}_t uint_least${n}_t;`)}
${eachWidth((n) => `@ INT${n}_MIN=(-INT${n}_MAX-1)`)}
@ INT8_MAX=127 INT16_MAX=32767 INT32_MAX=2147483647 INT64_MAX=INT64_C(9223372036854775807)
@ UINT8_MAX=255 UINT16_MAX=65535 UINT32_MAX=4294967295U UINT64_MAX=UINT64_C(18446744073709551615)
@ INTMAX_MIN=INT64_MIN INTMAX_MAX=INT64_MAX UINTMAX_MAX=UINT64_MAX INTMAX_C=INT64_C UINTMAX_C=UINT64_C
@ SIZE_MAX=__SIZE_MAX__ UINTPTR_MAX=__SIZE_MAX__ INTPTR_MAX=__PTRDIFF_MAX__ PTRDIFF_MAX=__PTRDIFF_MAX__
@ INTPTR_MIN=(-INTPTR_MAX-1) PTRDIFF_MIN=(-PTRDIFF_MAX-1)
@ INT8_C(v)=v INT16_C(v)=v INT32_C(v)=v UINT8_C(v)=v UINT16_C(v)=v UINT32_C(v)=v##U`;
}

function formatHeader(): string {
  const lengths = { 8: "", 16: "", 32: "", 64: "__PRI64", MAX: "__PRI64", PTR: "__PRIPTR" };
  const formats = Object.entries(lengths).flatMap(([width, length]) =>
    [..."diuxX"].map((letter) => `#define PRI${letter}${width} ${length} "${letter}"`),
  );
  return `#include <stdint.h>
#ifdef __LP64__
@ __PRI64="l" __PRIPTR="l"
#else
@ __PRI64="ll" __PRIPTR=""
#endif
${formats.join("\n")}`;
}

function eachWidth(line: (bits: number) => string): string {
  return [8, 16, 32, 64].map(line).join("\n");
}
