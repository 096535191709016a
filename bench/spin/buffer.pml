/* buffer.c. Each statement or d_step is one atomic operation. */
#define SLOTS 2
#define LAPS 4
#define CELL (ticket % SLOTS)
#define MINE (2 * (ticket / SLOTS) + reads)

byte turn[SLOTS], head, tail;
bit filled[SLOTS];

inline use(counter) {
  do
  :: ticket = counter;
     do
     :: d_step { counter == ticket; counter = (ticket + 1) % (SLOTS * LAPS) }; break
     :: d_step { counter != ticket; ticket = counter }
     od;
     turn[CELL] == MINE;
     d_step { assert(filled[CELL] == reads); filled[CELL] = !reads }
     d_step { turn[CELL] = (MINE + 1) % (2 * LAPS); ticket = 0 }
  od
}

active [N] proctype writer() {
  byte ticket, reads = 0;
  use(head)
}

active [M] proctype reader() {
  byte ticket, reads = 1;
  use(tail)
}
