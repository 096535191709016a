/* The macros of the built-in headers that compute. GCC with glibc passes the same assertions. */
#define _GNU_SOURCE
#include <assert.h>
#include <byteswap.h>
#include <endian.h>
#include <errno.h>
#include <netinet/in.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/queue.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>

struct node {
  int digit;
  SLIST_ENTRY(node) slist;
  LIST_ENTRY(node) list;
  STAILQ_ENTRY(node) stailq;
  SIMPLEQ_ENTRY(node) simpleq;
  TAILQ_ENTRY(node) tailq;
  CIRCLEQ_ENTRY(node) ring;
} n[] = {{0}, {1}, {2}, {3}, {4}, {5}}, *each;

#define DIGITS(loop) ({ int digits = 0; loop digits = 10 * digits + each->digit; digits; })

void lists(void) {
  SLIST_HEAD(, node) s = SLIST_HEAD_INITIALIZER(s);
  SLIST_INSERT_HEAD(&s, &n[1], slist);
  SLIST_INSERT_HEAD(&s, &n[2], slist);
  SLIST_INSERT_AFTER(&n[2], &n[3], slist);
  SLIST_INSERT_AFTER(&n[1], &n[4], slist);
  SLIST_REMOVE(&s, &n[1], node, slist);
  SLIST_REMOVE_HEAD(&s, slist);
  assert(DIGITS(SLIST_FOREACH(each, &s, slist)) == 34);

  LIST_HEAD(, node) l;
  LIST_INIT(&l);
  LIST_INSERT_HEAD(&l, &n[1], list);
  LIST_INSERT_BEFORE(&n[1], &n[2], list);
  LIST_INSERT_AFTER(&n[2], &n[3], list);
  LIST_INSERT_HEAD(&l, &n[4], list);
  LIST_REMOVE(&n[2], list);
  LIST_REMOVE(&n[1], list);
  assert(DIGITS(LIST_FOREACH(each, &l, list)) == 43);
}

void queues(void) {
  STAILQ_HEAD(, node) s = STAILQ_HEAD_INITIALIZER(s), t = STAILQ_HEAD_INITIALIZER(t);
  STAILQ_INSERT_HEAD(&s, &n[1], stailq);
  STAILQ_INSERT_AFTER(&s, &n[1], &n[2], stailq);
  STAILQ_INSERT_TAIL(&s, &n[3], stailq);
  STAILQ_REMOVE(&s, &n[3], node, stailq);
  STAILQ_INSERT_TAIL(&t, &n[4], stailq);
  STAILQ_CONCAT(&s, &t);
  STAILQ_INSERT_TAIL(&s, &n[5], stailq);
  STAILQ_REMOVE_HEAD(&s, stailq);
  assert(DIGITS(STAILQ_FOREACH(each, &s, stailq)) == 245 && STAILQ_EMPTY(&t));

  SIMPLEQ_HEAD(, node) q = SIMPLEQ_HEAD_INITIALIZER(q);
  SIMPLEQ_INSERT_TAIL(&q, &n[1], simpleq);
  SIMPLEQ_REMOVE_HEAD(&q, simpleq);
  SIMPLEQ_INSERT_TAIL(&q, &n[2], simpleq);
  assert(DIGITS(SIMPLEQ_FOREACH(each, &q, simpleq)) == 2);

  TAILQ_HEAD(tail, node) a = TAILQ_HEAD_INITIALIZER(a), b = TAILQ_HEAD_INITIALIZER(b);
  TAILQ_INSERT_HEAD(&a, &n[1], tailq);
  TAILQ_INSERT_TAIL(&a, &n[2], tailq);
  TAILQ_INSERT_BEFORE(&n[1], &n[3], tailq);
  TAILQ_INSERT_AFTER(&a, &n[2], &n[4], tailq);
  TAILQ_REMOVE(&a, &n[2], tailq);
  TAILQ_INSERT_TAIL(&b, &n[5], tailq);
  TAILQ_CONCAT(&a, &b, tailq);
  assert(DIGITS(TAILQ_FOREACH(each, &a, tailq)) == 3145);
  assert(DIGITS(TAILQ_FOREACH_REVERSE(each, &a, tail, tailq)) == 5413 && !TAILQ_LAST(&b, tail));

  CIRCLEQ_HEAD(, node) c = CIRCLEQ_HEAD_INITIALIZER(c);
  CIRCLEQ_INSERT_HEAD(&c, &n[1], ring);
  CIRCLEQ_INSERT_TAIL(&c, &n[2], ring);
  CIRCLEQ_INSERT_BEFORE(&c, &n[1], &n[3], ring);
  CIRCLEQ_INSERT_AFTER(&c, &n[1], &n[4], ring);
  CIRCLEQ_REMOVE(&c, &n[2], ring);
  assert(DIGITS(CIRCLEQ_FOREACH(each, &c, ring)) == 314);
  assert(DIGITS(CIRCLEQ_FOREACH_REVERSE(each, &c, ring)) == 413);
  assert(CIRCLEQ_LOOP_NEXT(&c, (&n[4]), ring) == &n[3]);
}

void sets(void) {
  cpu_set_t a, b;
  CPU_ZERO(&a);
  CPU_ZERO(&b);
  CPU_SET(3, &a);
  CPU_SET(63, &a);
  CPU_SET(5000, &a);
  CPU_SET(63, &b);
  CPU_XOR(&b, &a, &b);
  CPU_CLR(63, &a);
  assert(CPU_COUNT(&a) == 1 && CPU_ISSET(3, &b) && !CPU_ISSET(63, &b) && CPU_EQUAL(&a, &b));

  fd_set f;
  FD_ZERO(&f);
  FD_SET(63, &f);
  FD_SET(64, &f);
  FD_CLR(64, &f);
  assert(FD_ISSET(63, &f) && !FD_ISSET(64, &f));
}

void numbers(void) {
  struct timeval a = {1, 600000}, b = {2, 500000}, c;
  timeradd(&a, &b, &c);
  assert(c.tv_sec == 4 && c.tv_usec == 100000 && timercmp(&a, &b, <));
  timersub(&c, &a, &c);
  assert(timercmp(&c, &b, ==));
  assert(WIFEXITED(0x300) && WEXITSTATUS(0x300) == 3 && WIFSIGNALED(9) && !WIFSIGNALED(0x137f));
  assert(S_ISDIR(S_IFDIR | 0755) && !S_ISREG(S_IFSOCK) && roundup(5, 4) == 8);
  assert(htobe16(0x1234) == 0x3412 && le32toh(7) == 7 && bswap_64(1) == 1ULL << 56);
  struct in6_addr loopback = IN6ADDR_LOOPBACK_INIT, group = {{{0xff, 0x12}}};
  assert(IN6_IS_ADDR_LOOPBACK(&loopback) && IN6_IS_ADDR_MC_LINKLOCAL(&group));
  assert(CMSG_SPACE(5) == sizeof(struct cmsghdr) + 8 && *strndupa("ab", 1) == 'a');
}

void count(void *counter) { ++*(int *) counter; }

void threads(void) {
  static pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
  assert(pthread_mutex_lock(&mutex) == 0 && pthread_mutex_lock(&mutex) == EDEADLK);
  int calls = 0;
  pthread_cleanup_push(count, &calls);
  pthread_cleanup_pop(1);
  assert(calls == 1);

  struct pair { short x, y; } old = {1, 2}, new = {3, 4};
  _Atomic struct pair both;
  atomic_init(&both, old);
  assert(atomic_compare_exchange_strong(&both, &old, new) && atomic_load(&both).y == 4);
  atomic_flag flag = ATOMIC_FLAG_INIT;
  assert(!atomic_flag_test_and_set(&flag) && atomic_flag_test_and_set(&flag));
}

int main(void) {
  lists();
  queues();
  sets();
  numbers();
  threads();
}
