#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

static void handle(int number) {}

static void signals(void) {
  sigset_t set;
  assert(!sigemptyset(&set) && !sigaddset(&set, SIGRTMAX) && sigaddset(&set, 0) == -1);
  assert(sigismember(&set, SIGRTMAX) && !sigismember(&set, SIGINT));
  assert(!sigfillset(&set) && !sigdelset(&set, SIGHUP) && sigismember(&set, SIGINT));
  assert(!pthread_sigmask(SIG_BLOCK, &set, 0) && pthread_sigmask(7, &set, 0) == EINVAL);
  assert(signal(SIGUSR1, handle) == SIG_DFL && signal(SIGKILL, handle) == SIG_ERR);
  struct sigaction action = {.sa_handler = SIG_IGN}, old;
  assert(!sigaction(SIGUSR1, &action, &old) && old.sa_handler == handle);
}

static void *nothing(void *unused) {
  return 0;
}

static void attributes(void) {
  pthread_attr_t attributes;
  pthread_t thread;
  size_t size;
  int state;
  pthread_attr_init(&attributes);
  assert(pthread_attr_setstacksize(&attributes, 1) == EINVAL);
  assert(!pthread_attr_setstacksize(&attributes, 1 << 20));
  assert(!pthread_attr_getstacksize(&attributes, &size) && size == 1 << 20);
  assert(pthread_attr_setscope(&attributes, PTHREAD_SCOPE_PROCESS) == ENOTSUP);
  assert(!pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED));
  assert(!pthread_attr_getdetachstate(&attributes, &state) && state == PTHREAD_CREATE_DETACHED);
  assert(!pthread_create(&thread, &attributes, nothing, 0) && !pthread_attr_destroy(&attributes));
}

static void invalid_requests(void) {
  struct rlimit limit = {0};
  struct rusage usage;
  cpu_set_t none = {0};
  assert(getrlimit(99, &limit) == -1 && setrlimit(99, &limit) == -1 && getrusage(7, &usage) == -1);
  assert(sched_setaffinity(0, sizeof none, &none) == -1 && sched_getaffinity(0, 0, &none) == -1);
  assert(sysconf(-1) == -1 && getpriority(9, 0) == -1 && errno == EINVAL);
  assert(clock_nanosleep(CLOCK_THREAD_CPUTIME_ID, 0, &(struct timespec){0}, 0) == EINVAL);
  assert(clock_nanosleep(CLOCK_MONOTONIC_RAW, 0, &(struct timespec){0}, 0) == ENOTSUP);
  assert(mmap(0, -1, PROT_READ | PROT_WRITE, MAP_ANONYMOUS, -1, 0) == MAP_FAILED && errno == ENOMEM);
}

int main(void) {
  invalid_requests();
  signals();
  attributes();
  assert(!prctl(PR_SET_NAME, "worker") && !pthread_setname_np(pthread_self(), "worker"));
  assert(pthread_setname_np(pthread_self(), "a name that is too long") == ERANGE);
  assert(sysconf(_SC_PAGESIZE) == 4096 && sched_get_priority_max(SCHED_FIFO) == 99);
  cpu_set_t processors;
  CPU_ZERO(&processors);
  CPU_SET(1, &processors);
  CPU_SET(70, &processors);
  assert(CPU_COUNT(&processors) == 2);
}
