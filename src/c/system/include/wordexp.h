#pragma once
#include <features.h>

typedef __SIZE_TYPE__ size_t;
typedef struct { size_t we_wordc; char **we_wordv; size_t we_offs; } wordexp_t;

enum {
  WRDE_DOOFFS = 1, WRDE_APPEND = 2, WRDE_NOCMD = 4, WRDE_REUSE = 8, WRDE_SHOWERR = 16,
  WRDE_UNDEF = 32, WRDE_NOSPACE = 1, WRDE_BADCHAR = 2, WRDE_BADVAL = 3, WRDE_CMDSUB = 4,
  WRDE_SYNTAX = 5
};

int wordexp(const char *, wordexp_t *, int);
void wordfree(wordexp_t *);

#ifdef __USE_XOPEN
enum {
  WRDE_NOSYS = (-1)
};
#endif
