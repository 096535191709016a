/* POSIX has this header and glibc does not. */
#pragma once
#include <features.h>

typedef __SIZE_TYPE__ size_t;
typedef __mode_t mode_t;
typedef struct __dbm DBM;
typedef struct { void *dptr; size_t dsize; } datum;

#define DBM_INSERT 0
#define DBM_REPLACE 1

DBM *dbm_open(const char *, int, mode_t);
void dbm_close(DBM *);
int dbm_store(DBM *, datum, datum, int);
datum dbm_fetch(DBM *, datum);
int dbm_delete(DBM *, datum);
datum dbm_firstkey(DBM *);
datum dbm_nextkey(DBM *);
int dbm_error(DBM *);
int dbm_clearerr(DBM *);
