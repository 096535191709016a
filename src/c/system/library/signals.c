/* Signals can be set up, but none ever arrives. */
#include "errors.h"
#include "heddle.h"

enum { SIGKILL = 9, SIGSTOP = 19, LAST_SIGNAL = 64, WORD = 8 * sizeof(long) };

typedef void (*handler)(int);

#define SIG_IGN ((handler)1)
#define SIG_ERR ((handler)-1)

/* A sigset_t has 128 bytes, of which Linux uses the first eight. */
struct set {
  unsigned long words[128 / sizeof(long)];
};

struct action {
  handler routine;
  struct set mask;
  int flags;
  void (*restorer)(void);
};

static handler handlers[LAST_SIGNAL + 1];

/* glibc keeps 32 and 33 for itself. */
static int is_signal(int number) {
  return number >= 1 && number <= LAST_SIGNAL && number != 32 && number != 33;
}

int __libc_current_sigrtmin(void) {
  return 34;
}

int __libc_current_sigrtmax(void) {
  return LAST_SIGNAL;
}

handler signal(int number, handler routine) {
  if (!is_signal(number) || number == SIGKILL || number == SIGSTOP || routine == SIG_ERR) {
    __heddle_errno = EINVAL;
    return SIG_ERR;
  }
  if (routine && routine != SIG_IGN) __heddle_note("no signal arrives");
  __heddle_begin();
  handler old = handlers[number];
  handlers[number] = routine;
  __heddle_end();
  return old;
}

static handler handler_of(int number) {
  __heddle_begin();
  handler routine = handlers[number];
  __heddle_end();
  return routine;
}

int sigaction(int number, const struct action *action, struct action *old) {
  if (!is_signal(number)) return __heddle_report(EINVAL);
  handler routine = action ? signal(number, action->routine) : handler_of(number);
  if (routine == SIG_ERR) return -1;
  if (old) {
    old->routine = routine;
    __heddle_copy(&old->mask, __heddle_unknown_text, sizeof old->mask + sizeof old->flags);
  }
  return 0;
}

int sigemptyset(struct set *set) {
  for (int i = 0; i < LAST_SIGNAL / WORD; i++) set->words[i] = 0;
  return 0;
}

static unsigned long bit_of(int number) {
  return 1UL << (number - 1) % WORD;
}

int sigfillset(struct set *set) {
  for (int i = 0; i < LAST_SIGNAL / WORD; i++) set->words[i] = __SIZE_MAX__;
  set->words[31 / WORD] -= bit_of(32);
  set->words[32 / WORD] -= bit_of(33);
  return 0;
}

int sigaddset(struct set *set, int number) {
  if (!is_signal(number)) return __heddle_report(EINVAL);
  set->words[(number - 1) / WORD] |= bit_of(number);
  return 0;
}

int sigdelset(struct set *set, int number) {
  if (!is_signal(number)) return __heddle_report(EINVAL);
  set->words[(number - 1) / WORD] &= ~bit_of(number);
  return 0;
}

int sigismember(const struct set *set, int number) {
  if (number < 1 || number > LAST_SIGNAL) return __heddle_report(EINVAL);
  return (set->words[(number - 1) / WORD] & bit_of(number)) != 0;
}

int pthread_sigmask(int how, const struct set *set, struct set *old) {
  if (set && (how < 0 || how > 2)) return EINVAL;
  if (set) READ_BYTES(set, LAST_SIGNAL / 8);
  if (old) __heddle_copy(old, __heddle_unknown_text, LAST_SIGNAL / 8);
  return 0;
}

int sigprocmask(int how, const struct set *set, struct set *old) {
  return __heddle_report(pthread_sigmask(how, set, old));
}

int pause(void);

int sigsuspend(const struct set *mask) {
  READ_BYTES(mask, LAST_SIGNAL / 8);
  return pause();
}

int sigwait(const struct set *set, int *number) {
  READ_BYTES(set, LAST_SIGNAL / 8);
  return pause();
}

static _Noreturn void refuse_to_send(void) {
  __heddle_unsupported("sending a signal is not modelled");
}

int raise(int number) {
  refuse_to_send();
}

int kill(int process, int number) {
  refuse_to_send();
}

int pthread_kill(unsigned long thread, int number) {
  refuse_to_send();
}

unsigned alarm(unsigned seconds) {
  if (seconds) refuse_to_send();
  return 0;
}
