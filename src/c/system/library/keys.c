/* Thread-specific data. Keys count from 0, as in glibc, and a deleted one is not used again. */
#include "heddle.h"
#include "may-fail.h"

enum { MOST_KEYS = 16, DESTRUCTOR_ROUNDS = 4 };

typedef void (*destructor)(void *);

static unsigned created;
static char is_live[MOST_KEYS];
static destructor destructors[MOST_KEYS];

static _Thread_local void *values[MOST_KEYS];
/* No key from this one on has been given a value since the last round of destructors. */
static _Thread_local unsigned unset_from;

static void check(unsigned key) {
  if (key >= MOST_KEYS) __heddle_fail("undefined", "uses a key that was not created");
  if (!is_live[key]) __heddle_misuse("uses a key that is deleted or was not created");
}

int pthread_key_create(unsigned *result, destructor routine) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_key_create)) return NO_RESOURCES;
  __heddle_begin();
  unsigned key = created++;
  if (key >= MOST_KEYS) __heddle_unsupported("more than 16 keys are created");
  is_live[key] = 1;
  destructors[key] = routine;
  __heddle_end();
  *result = key;
  return 0;
}

int pthread_key_delete(unsigned key) {
  __heddle_begin();
  check(key);
  int error = is_live[key] ? 0 : EINVAL;
  is_live[key] = 0;
  __heddle_end();
  return error;
}

void *pthread_getspecific(unsigned key) {
  check(key);
  return values[key];
}

int pthread_setspecific(unsigned key, const void *value) {
  if (FAILS(__HEDDLE_MAY_FAIL_pthread_setspecific)) return ENOMEM;
  check(key);
  values[key] = (void *)value;
  if (key >= unset_from && destructors[key]) unset_from = key + 1;
  return 0;
}

static void destroy(unsigned key) {
  void *value = values[key];
  if (!value || !destructors[key]) return;
  values[key] = 0;
  __heddle_begin();
  int is_due = is_live[key];
  __heddle_end();
  if (is_due) destructors[key](value);
}

void __heddle_run_key_destructors(void) {
  for (int round = 0; round < DESTRUCTOR_ROUNDS && unset_from; round++) {
    unsigned end = unset_from;
    unset_from = 0;
    for (unsigned key = 0; key < end || key < unset_from; key++) destroy(key);
  }
}
