#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char events[16];
static pthread_key_t key;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static sem_t never;

static void record(void *letter) {
  strcat(events, letter);
}

static void destroy(void *letter) {
  record(letter);
  if (!strcmp(letter, "k")) pthread_setspecific(key, "l");
}

static void *exits(void *result) {
  pthread_setspecific(key, "k");
  pthread_cleanup_push(record, "b");
  pthread_cleanup_push(record, "-");
  pthread_cleanup_pop(0);
  pthread_cleanup_push(record, "a");
  pthread_exit(result);
  pthread_cleanup_pop(0);
  pthread_cleanup_pop(0);
}

static void *is_cancelled(void *unused) {
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, 0);
  pthread_cancel(pthread_self());
  pthread_testcancel();
  record("c");
  pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, 0);
  pthread_cleanup_push(record, "d");
  sem_wait(&never);
  pthread_cleanup_pop(0);
  return 0;
}

static void exit_the_first_time(void) {
  record("o");
  if (!strstr(events, "oo")) pthread_exit(0);
}

static void *calls_once(void *unused) {
  pthread_once(&once, exit_the_first_time);
  return 0;
}

static void *run(void *(*routine)(void *)) {
  pthread_t thread;
  void *result;
  assert(!pthread_create(&thread, 0, routine, events) && !pthread_join(thread, &result));
  return result;
}

static void first_handler(void) {
  record("x");
}

static void last_handler(void) {
  assert(!strcmp(events, "abklcdoox"));
  _exit(0);
}

int main(void) {
  assert(!pthread_key_create(&key, destroy) && key == 0 && !sem_init(&never, 0, 0));
  assert(run(exits) == events && !pthread_getspecific(key));
  assert(run(is_cancelled) == PTHREAD_CANCELED);
  for (int i = 0; i < 3; i++) run(calls_once);
  atexit(last_handler);
  atexit(first_handler);
  return 1;
}
