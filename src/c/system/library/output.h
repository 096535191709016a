/* Output changes nothing that the program can see, and a stream has no state. */
#pragma once
#include "heddle.h"

typedef __builtin_va_list va_list;
typedef struct stream FILE;

/* Stands for writing something. Returns what printf does. */
int __heddle_print(void);

/* Only a race or a bad address can tell that the text to be written is read. */
#ifdef __HEDDLE_READS__
size_t strlen(const char *text);
void __heddle_read_format(const char *format, va_list values);
#define READ_TEXT(text) strlen(text)
#define READ_FORMAT(format, values) __heddle_read_format(format, values)
#define READ_ARGUMENTS(format)            \
  do {                                    \
    va_list values;                       \
    __builtin_va_start(values, format);   \
    __heddle_read_format(format, values); \
    __builtin_va_end(values);             \
  } while (0)
#else
#define READ_TEXT(text) (void)0
#define READ_FORMAT(format, values) (void)0
#define READ_ARGUMENTS(format) (void)0
#endif
