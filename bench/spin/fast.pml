/* fast.c. Each statement or d_step makes one access to shared memory. */
bit busy[N];
byte x, y, inside, count;

active [N] proctype thread() {
  byte k;
again:
  busy[_pid] = 1;
  x = _pid + 1;
  if
  :: y != 0; busy[_pid] = 0; y == 0; goto again
  :: y == 0
  fi;
  y = _pid + 1;
  if
  :: x == _pid + 1
  :: x != _pid + 1;
     busy[_pid] = 0;
     do
     :: d_step { k < N && !busy[k]; k++ }
     :: d_step { k == N && y == _pid + 1; k = 0 }; break
     :: d_step { k == N && y != _pid + 1; k = 0 }; y == 0; goto again
     od
  fi;
  inside = _pid + 1;
  assert(inside == _pid + 1);
  k = count;
  d_step { count = (k + 1) % M; k = 0 }
  inside = 0;
  y = 0;
  busy[_pid] = 0;
  goto again
}
