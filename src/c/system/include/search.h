#pragma once
#include <features.h>

typedef __SIZE_TYPE__ size_t;
typedef enum { FIND, ENTER } ACTION;
typedef enum { preorder, postorder, endorder, leaf } VISIT;
typedef struct entry { char *key; void *data; } ENTRY;
typedef void (*__action_fn_t)(const void *, VISIT, int);

ENTRY *hsearch(ENTRY, ACTION);
int hcreate(size_t);
void hdestroy(void);
void *tsearch(const void *, void **, __compar_fn_t);
void *tfind(const void *, void *const *, __compar_fn_t);
void *tdelete(const void *, void **, __compar_fn_t);
void twalk(const void *, __action_fn_t);
void *lfind(const void *, const void *, size_t *, size_t, __compar_fn_t);
void *lsearch(const void *, void *, size_t *, size_t, __compar_fn_t);

#if defined __USE_MISC || defined __USE_XOPEN
void insque(void *, void *);
void remque(void *);
#endif

#ifdef __USE_GNU
typedef __compar_fn_t comparison_fn_t;
typedef void (*__free_fn_t)(void *);

void twalk_r(const void *, void (*)(const void *, VISIT, void *), void *);
void tdestroy(void *, __free_fn_t);
#endif
