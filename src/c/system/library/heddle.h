/*
 * The primitives that the library is written over. Each becomes the instruction of the same name in
 * the intermediate form. `what`, `reason`, `kind`, `message` and `assumption` are string literals,
 * and `align`, `zeroed`, `all`, `min` and `max` are integer constants.
 */
#pragma once

typedef __SIZE_TYPE__ size_t;

/* Memory. */
void *__heddle_allocate(size_t size, size_t align, int zeroed);
void __heddle_free(void *object);
size_t __heddle_size(void *object);
void __heddle_copy(void *to, const void *from, size_t size);
void __heddle_fill(void *to, unsigned char byte, size_t size);

/* Threads. A new one runs `__heddle_thread(routine, argument)` once it has been started. */
int __heddle_spawn(void *(*routine)(void *), void *argument);
void __heddle_start(int handle);
void *__heddle_join(int handle);
int __heddle_finished(int handle);
int __heddle_self(void);
_Noreturn void __heddle_finish(void *result);

/* Atomic sections. A section that waits is undone and tried again, so it waits before it writes. */
void __heddle_begin(void);
void __heddle_end(void);
_Noreturn void __heddle_wait(const char *what, const volatile void *object);
/* For a lock. Threads that wait for each other in a cycle of holders and joins are deadlocked. */
_Noreturn void __heddle_wait_for(const char *what, const volatile void *lock, int holder);
_Noreturn void __heddle_block(void);

/* Each thread is parked on one address, or on null. Waking sets it to null. */
void __heddle_park(const volatile void *address);
void *__heddle_parked(void);
int __heddle_wake(const volatile void *address, int all);

/* Any value of an input can occur. An approximate one is not known, so no run may depend on it. */
long long __heddle_input(long long min, long long max);
long long __heddle_approximate(long long min, long long max, const char *reason);

/* `kind` is "assertion", "memory", "overflow" or "undefined". `message` completes "no run ...". */
_Noreturn void __heddle_fail(const char *kind, const char *message);
_Noreturn void __heddle_halt(int status);
_Noreturn void __heddle_unsupported(const char *reason);
void __heddle_note(const char *assumption);
/* Undefined behaviour that a machine survives. So does the run, unless the property forbids it. */
void __heddle_misuse(const char *message);

/* For a read whose result does not matter. Only a race or a bad address can tell of it. */
#ifdef __HEDDLE_READS__
#define READ_BYTES(bytes, size) \
  for (size_t at = 0; at < (size); at++) (void)((const volatile char *)(bytes))[at]
#else
#define READ_BYTES(bytes, size) (void)0
#endif

/* Destroying an object races with any other use. Only a search for races needs that extra step. */
#ifdef __HEDDLE_RACES__
#define RACE_WITH_USES(word) (void)*(const volatile int *)&(word)
#else
#define RACE_WITH_USES(word) (void)0
#endif

/*
 * The linker defines these. Given the program's arguments, it defines `__HEDDLE_ARGUMENTS__` and
 * fills in the first two. Otherwise the start-up code stores an input in `__heddle_argc`, and
 * `__heddle_argv[k]` points 4096 * k bytes into `__heddle_texts`, for each k below 16.
 * Nothing is known about the bytes of `__heddle_texts` or of `__heddle_unknown_text`.
 */
extern int __heddle_argc;
extern char *__heddle_argv[];
extern char __heddle_texts[17 * 4096];
extern char __heddle_unknown_text[4096];

/* The linker defines these too. `__heddle_main` passes `main` as many arguments as it takes. */
int __heddle_main(int argc, char **argv, char **environment);
void __heddle_constructors(void);
void __heddle_destructors(void);
