#pragma once
#include <features.h>

typedef __SIZE_TYPE__ size_t;
typedef struct _IO_FILE FILE;
typedef struct { __off_t __position; __mbstate_t __state; } fpos_t;
extern FILE *stdin, *stdout, *stderr;

#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define BUFSIZ 8192
#define EOF (-1)
#define L_tmpnam 20
#define TMP_MAX 238328
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define NULL ((void *) 0)
#define stdin stdin
#define stdout stdout
#define stderr stderr

int remove(const char *);
int rename(const char *, const char *);
int fclose(FILE *);
FILE *tmpfile(void);
char *tmpnam(char *);
int fflush(FILE *);
FILE *fopen(const char *, const char *);
FILE *freopen(const char *, const char *, FILE *);
void setbuf(FILE *, char *);
int setvbuf(FILE *, char *, int, size_t);
int fprintf(FILE *, const char *, ...);
int printf(const char *, ...);
int sprintf(char *, const char *, ...);
int vfprintf(FILE *, const char *, __builtin_va_list);
int vprintf(const char *, __builtin_va_list);
int vsprintf(char *, const char *, __builtin_va_list);
int snprintf(char *, size_t, const char *, ...);
int vsnprintf(char *, size_t, const char *, __builtin_va_list);
int fscanf(FILE *, const char *, ...);
int scanf(const char *, ...);
int sscanf(const char *, const char *, ...);
int vfscanf(FILE *, const char *, __builtin_va_list);
int vscanf(const char *, __builtin_va_list);
int vsscanf(const char *, const char *, __builtin_va_list);
int fgetc(FILE *);
int getc(FILE *);
int getchar(void);
int fputc(int, FILE *);
int putc(int, FILE *);
int putchar(int);
char *fgets(char *, int, FILE *);
int fputs(const char *, FILE *);
int puts(const char *);
int ungetc(int, FILE *);
size_t fread(void *, size_t, size_t, FILE *);
size_t fwrite(const void *, size_t, size_t, FILE *);
int fseek(FILE *, long, int);
long ftell(FILE *);
void rewind(FILE *);
int fgetpos(FILE *, fpos_t *);
int fsetpos(FILE *, const fpos_t *);
void clearerr(FILE *);
int feof(FILE *);
int ferror(FILE *);
void perror(const char *);

#ifdef __USE_POSIX
typedef __off_t off_t;

#define L_ctermid 9

FILE *fdopen(int, const char *);
int getc_unlocked(FILE *);
int getchar_unlocked(void);
int putc_unlocked(int, FILE *);
int putchar_unlocked(int);
int fseeko(FILE *, __off_t, int);
__off_t ftello(FILE *);
int fileno(FILE *);
int pclose(FILE *);
FILE *popen(const char *, const char *);
char *ctermid(char *);
void flockfile(FILE *);
int ftrylockfile(FILE *);
void funlockfile(FILE *);
#endif

#if defined __USE_XOPEN || defined __USE_XOPEN2K8
typedef __builtin_va_list va_list;
#endif

#if defined __USE_MISC || defined __USE_XOPEN
#define P_tmpdir "/tmp"

char *tempnam(const char *, const char *);
#endif

#ifdef __USE_XOPEN2K8
typedef __ssize_t ssize_t;

int renameat(int, const char *, int, const char *);
FILE *fmemopen(void *, size_t, const char *);
FILE *open_memstream(char **, size_t *);
int vdprintf(int, const char *, __builtin_va_list);
int dprintf(int, const char *, ...);
__ssize_t getdelim(char **, size_t *, int, FILE *);
__ssize_t getline(char **, size_t *, FILE *);
#endif

#ifdef __USE_MISC
char *tmpnam_r(char *);
int fflush_unlocked(FILE *);
void setbuffer(FILE *, char *, size_t);
void setlinebuf(FILE *);
int fgetc_unlocked(FILE *);
int fputc_unlocked(int, FILE *);
int getw(FILE *);
int putw(int, FILE *);
size_t fread_unlocked(void *, size_t, size_t, FILE *);
size_t fwrite_unlocked(const void *, size_t, size_t, FILE *);
void clearerr_unlocked(FILE *);
int feof_unlocked(FILE *);
int ferror_unlocked(FILE *);
int fileno_unlocked(FILE *);
#endif

#ifdef __USE_GNU
typedef __off64_t off64_t;

#define SEEK_DATA 3
#define SEEK_HOLE 4
#define L_cuserid 9
#define RENAME_NOREPLACE 1
#define RENAME_EXCHANGE 2
#define RENAME_WHITEOUT 4

int renameat2(int, const char *, int, const char *, unsigned);
int fcloseall(void);
int vasprintf(char **, const char *, __builtin_va_list);
int asprintf(char **, const char *, ...);
char *fgets_unlocked(char *, int, FILE *);
int fputs_unlocked(const char *, FILE *);
char *cuserid(char *);
#endif
