/* Facts about the process and the machine. */
#include "errors.h"
#include "heddle.h"
#include "ranges.h"

enum { SC_CLK_TCK = 2, SC_PAGESIZE = 30, SC_NPROCESSORS_CONF = 83, SC_NPROCESSORS_ONLN = 84 };
enum { PAGE = 4096, FIRST_ID = 1000, SC_LAST = 250 };

/* All answers of a run have to agree. Those of a machine with two processors count as real. */
int get_nprocs(void) {
  if (__heddle_input(0, 1)) return 2;
  return __heddle_approximate(1, 8192, "the number of processors is not known");
}

int get_nprocs_conf(void) {
  return get_nprocs();
}

int getpagesize(void) {
  return PAGE;
}

long sysconf(int name) {
  if (name < 0 || name > SC_LAST) return __heddle_report(EINVAL);
  if (name == SC_PAGESIZE) return PAGE;
  if (name == SC_CLK_TCK) return 100;
  if (name == SC_NPROCESSORS_CONF || name == SC_NPROCESSORS_ONLN) return get_nprocs();
  return __heddle_approximate(-1, LONG_MAX, "the result of sysconf is not modelled");
}

int sched_getcpu(void) {
  if (__heddle_input(0, 1)) return 0;
  return __heddle_approximate(0, 8191, "the processor that a thread runs on is not known");
}

int getpid(void) {
  return __heddle_approximate(1, 4194304, "the id of the process is not known");
}

int getppid(void) {
  return __heddle_approximate(0, 4194304, "the id of the process is not known");
}

unsigned getuid(void) {
  return __heddle_approximate(0, UINT_MAX, "the user is not known");
}

unsigned geteuid(void) {
  return getuid();
}

int gettid(void) {
  __heddle_note("the ids that gettid gives matter only in being different");
  return FIRST_ID + __heddle_self();
}

long getrandom(void *bytes, size_t size, unsigned flags) {
  for (size_t i = 0; i < size; i++) ((unsigned char *)bytes)[i] = __heddle_input(0, 255);
  return size;
}

int getentropy(void *bytes, size_t size) {
  if (size > 256) __heddle_unsupported("getentropy is asked for more than 256 bytes");
  getrandom(bytes, size, 0);
  return 0;
}
