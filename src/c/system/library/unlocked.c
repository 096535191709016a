/* The forms of reading and writing that do not lock their stream, and old names in glibc. */
#include "output.h"

int getchar(void);
int getc(FILE *stream);
int putchar(int letter);
int fputs(const char *text, FILE *stream);
int fflush(FILE *stream);

int _IO_getc(FILE *stream) { return getc(stream); }
int getc_unlocked(FILE *stream) { return getc(stream); }
int getchar_unlocked(void) { return getchar(); }
int _IO_putc(int letter, FILE *stream) { return putchar(letter); }
int putc_unlocked(int letter, FILE *stream) { return putchar(letter); }
int fputc_unlocked(int letter, FILE *stream) { return putchar(letter); }
int putchar_unlocked(int letter) { return putchar(letter); }
int fputs_unlocked(const char *text, FILE *stream) { return fputs(text, stream); }
int fflush_unlocked(FILE *stream) { return fflush(stream); }
