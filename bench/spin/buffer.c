// A ring of SLOTS cells between N writers and M readers, who draw their cells from two counters.
// A cell's turn says who may use it next. Each atomic operation is one step.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

#define SLOTS 2
#define LAPS 4

atomic_int turn[SLOTS], filled[SLOTS], head, tail;

static int draw(atomic_int *counter) {
  int ticket = *counter;
  while (!atomic_compare_exchange_strong(counter, &ticket, (ticket + 1) % (SLOTS * LAPS))) {}
  return ticket;
}

static void use(atomic_int *counter, int reads) {
  for (;;) {
    int ticket = draw(counter), cell = ticket % SLOTS, mine = 2 * (ticket / SLOTS) + reads;
    while (turn[cell] != mine) {}
    assert(atomic_exchange(&filled[cell], !reads) == reads);
    turn[cell] = (mine + 1) % (2 * LAPS);
  }
}

void *writer(void *unused) {
  use(&head, 0);
  return unused;
}

void *reader(void *unused) {
  use(&tail, 1);
  return unused;
}

int main(void) {
  pthread_t thread;
  for (int k = 0; k < N; k++) pthread_create(&thread, 0, writer, 0);
  for (int k = 0; k < M; k++) pthread_create(&thread, 0, reader, 0);
  pthread_join(thread, 0);
}
