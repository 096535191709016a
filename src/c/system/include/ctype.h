#pragma once
#include <features.h>

int isalnum(int);
int isalpha(int);
int iscntrl(int);
int isdigit(int);
int islower(int);
int isgraph(int);
int isprint(int);
int ispunct(int);
int isspace(int);
int isupper(int);
int isxdigit(int);
int tolower(int);
int toupper(int);
int isblank(int);

#if defined __USE_MISC || defined __USE_XOPEN
#define _tolower(letter) tolower(letter)
#define _toupper(letter) toupper(letter)

int isascii(int);
int toascii(int);
#endif

#ifdef __USE_XOPEN2K8
typedef __locale_t locale_t;

int isalnum_l(int, locale_t);
int isalpha_l(int, locale_t);
int iscntrl_l(int, locale_t);
int isdigit_l(int, locale_t);
int islower_l(int, locale_t);
int isgraph_l(int, locale_t);
int isprint_l(int, locale_t);
int ispunct_l(int, locale_t);
int isspace_l(int, locale_t);
int isupper_l(int, locale_t);
int isxdigit_l(int, locale_t);
int isblank_l(int, locale_t);
int tolower_l(int, locale_t);
int toupper_l(int, locale_t);
#endif

#ifdef __USE_GNU
int isctype(int, int);
#endif
