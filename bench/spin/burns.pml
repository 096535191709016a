/* burns.c. Each d_step makes one access to shared memory, with the private work after it. */
bit wants[N];
byte inside, count;

active [N] proctype thread() {
  byte k;
again:
  wants[_pid] = 0;
  do
  :: d_step { k < _pid && !wants[k]; k++ }
  :: d_step { k < _pid && wants[k]; k = 0 }; goto again
  :: d_step { k == _pid; wants[_pid] = 1; k = 0 }; break
  od;
  do
  :: d_step { k < _pid && !wants[k]; k++ }
  :: d_step { k < _pid && wants[k]; k = 0 }; goto again
  :: d_step { k >= _pid && k + 1 < N && !wants[k + 1]; k++ }
  :: d_step { k + 1 == N; inside = _pid + 1; k = 0 }; break
  od;
  assert(inside == _pid + 1);
  k = count;
  d_step { count = (k + 1) % M; k = 0 }
  inside = 0;
  goto again
}
