/* diners.c. Each statement or d_step makes one access to shared memory. */
#define NEXT ((_pid + 1) % N)
#define LOW (_pid < NEXT -> _pid : NEXT)
#define HIGH (_pid < NEXT -> NEXT : _pid)

bit forks[N], eats[N];

active [N] proctype thread() {
  do
  :: d_step { !forks[LOW]; forks[LOW] = 1 }
     d_step { !forks[HIGH]; forks[HIGH] = 1 }
     eats[_pid] = 1;
     assert(!eats[NEXT]);
     eats[_pid] = 0;
     forks[HIGH] = 0;
     forks[LOW] = 0
  od
}
