/* Detaching changes nothing, except that the thread can no longer be joined or detached. */
#include "errors.h"
#include "thread.h"

enum { MOST_TRACKED = 64 };

static char is_claimed[MOST_TRACKED];

/* A thread is claimed once, by a join or by detaching it. */
void __heddle_claim(int handle) {
  if (handle < MAIN_THREAD) __heddle_fail("undefined", "detaches a thread that was not created");
  if (handle >= MOST_TRACKED) {
    __heddle_note("no thread after the first 63 is joined or detached twice");
    return;
  }
  __heddle_begin();
  if (is_claimed[handle]) __heddle_misuse("joins or detaches a thread twice");
  is_claimed[handle] = 1;
  __heddle_end();
}

int pthread_detach(pthread_t thread) {
  REQUIRE_THREAD(thread);
  __heddle_claim(thread);
  return 0;
}

int pthread_attr_setdetachstate(struct thread_attributes *attributes, int state) {
  if (state != 0 && state != 1) return EINVAL;
  attributes->is_detached = state;
  return 0;
}
