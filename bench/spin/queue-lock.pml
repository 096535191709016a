/* queue-lock.c. Each statement or d_step is one atomic operation. */
#define ME (_pid + 1)

byte next[N + 1], tail, inside, count;
bit waits[N + 1];

active [N] proctype thread() {
  byte other;
  do
  :: next[ME] = 0;
     d_step { other = tail; tail = ME }
     if
     :: d_step { other != 0; waits[ME] = 1 }
        d_step { next[other] = ME; other = 0 }
        !waits[ME];
        inside = ME
     :: d_step { other == 0; inside = ME }
     fi;
     assert(inside == ME);
     other = count;
     d_step { count = (other + 1) % M; other = 0 }
     inside = 0;
     if
     :: d_step { tail == ME; tail = 0 }
     :: tail != ME;
        d_step { next[ME] != 0; other = next[ME] }
        d_step { waits[other] = 0; other = 0 }
     fi
  od
}
