// Calls on threads and their objects. Guards keep a step from blocking and from being undefined.

const lists = {
  small: ["0", "1", "2", "3", "0", "1", "-1", "4", "99"],
  clock: [
    "CLOCK_REALTIME",
    "CLOCK_MONOTONIC",
    "CLOCK_PROCESS_CPUTIME_ID",
    "CLOCK_BOOTTIME",
    "-1",
    "99",
  ],
  /** All are past or invalid. */
  deadline: ["&(struct timespec) { «0|1|-1», «0|999999999|0|1000000000|-1» }"],
};

const ELSEWHERE = `static void *call(void *work) { return (void *) ((long (*)(void)) work)(); }
static long elsewhere(long (*work)(void)) {
  pthread_t thread;
  void *result;
  pthread_create(&thread, 0, call, work);
  pthread_join(thread, &result);
  return (long) result;
}
static int value;`;

const mutexes = {
  lists,
  declarations: `${ELSEWHERE}
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutexattr_t a;
static pthread_cond_t c = PTHREAD_COND_INITIALIZER;
static pthread_condattr_t ca;
static int depth, kind;
#define CHECKS (kind == PTHREAD_MUTEX_RECURSIVE || kind == PTHREAD_MUTEX_ERRORCHECK)
static long try(void) { return pthread_mutex_trylock(&m) ?: pthread_mutex_unlock(&m); }
static long timed(void) {
  return pthread_mutex_timedlock(&m, &(struct timespec) { 0 }) ?: pthread_mutex_unlock(&m);
}
static long unlock(void) { return pthread_mutex_unlock(&m); }`,
  start: "pthread_mutexattr_init(&a); pthread_condattr_init(&ca);",
  steps: [
    "CALL(pthread_mutexattr_set«type|type|pshared»(&a, $small));",
    "CALL(pthread_mutexattr_set«protocol|robust»(&a, «0|-1|99»));",
    "CALL(pthread_mutexattr_get«type|pshared|protocol|robust»(&a, &value)); see(value);",
    "CALL(pthread_mutexattr_destroy(&a)); CALL(pthread_mutexattr_init(&a));",
    `for (; depth > 0; depth--) pthread_mutex_unlock(&m);
     CALL(pthread_mutex_destroy(&m)); pthread_mutexattr_settype(&a, $small);
     pthread_mutexattr_gettype(&a, &kind); CALL(pthread_mutex_init(&m, &a));`,
    "if (depth > 0) CALL(pthread_mutex_destroy(&m));",
    "if (depth == 0 || CHECKS) depth += !CALL(pthread_mutex_lock(&m));",
    "depth += !CALL(pthread_mutex_«trylock(&m)|timedlock(&m, $deadline)|clocklock(&m, $clock, $deadline)»);",
    "if (depth > 0 || CHECKS) depth -= !CALL(pthread_mutex_unlock(&m));",
    "SEE(elsewhere(«try|timed»));",
    "if (CHECKS) SEE(elsewhere(unlock));",
    "CALL(pthread_condattr_«setclock(&ca, $clock)|setpshared(&ca, $small)»);",
    "CALL(pthread_condattr_get«clock|pshared»(&ca, &value)); see(value);",
    "CALL(pthread_cond_destroy(&c)); CALL(pthread_cond_init(&c, «0|&ca»));",
    "CALL(pthread_cond_«signal|broadcast»(&c));",
    "if (depth > 0 || CHECKS) CALL(pthread_cond_«timedwait(&c, &m|clockwait(&c, &m, $clock», $deadline));",
    "if (depth == 0 && CHECKS) CALL(pthread_cond_wait(&c, &m));",
  ],
};

const locks = {
  lists,
  declarations: `${ELSEWHERE}
static pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER;
static pthread_rwlockattr_t a;
static pthread_spinlock_t spin;
static pthread_barrier_t b;
static pthread_barrierattr_t ba;
static sem_t s;
static int readers, writes, spins, word;
static long reads(void) { return pthread_rwlock_tryrdlock(&l) ?: pthread_rwlock_unlock(&l); }
static long write_(void) { return pthread_rwlock_trywrlock(&l) ?: pthread_rwlock_unlock(&l); }
static long spin_(void) { return pthread_spin_trylock(&spin) ?: pthread_spin_unlock(&spin); }`,
  start: `pthread_rwlockattr_init(&a); pthread_barrierattr_init(&ba);
    pthread_spin_init(&spin, 0); sem_init(&s, 0, 1);`,
  steps: [
    "CALL(pthread_rwlockattr_set«kind_np|pshared»(&a, $small));",
    "CALL(pthread_rwlockattr_get«kind_np|pshared»(&a, &value)); see(value);",
    "if (!readers && !writes) { CALL(pthread_rwlock_destroy(&l)); CALL(pthread_rwlock_init(&l, «0|&a»)); }",
    "readers += !CALL(pthread_rwlock_«rdlock(&l)|tryrdlock(&l)|timedrdlock(&l, $deadline)|clockrdlock(&l, $clock, $deadline)»);",
    "writes += !CALL(pthread_rwlock_«trywrlock(&l)|timedwrlock(&l, $deadline)|clockwrlock(&l, $clock, $deadline)»);",
    "if (!readers) writes += !CALL(pthread_rwlock_wrlock(&l));",
    "if (readers || writes) { CALL(pthread_rwlock_unlock(&l)); writes ? writes-- : readers--; }",
    "for (; readers > 0; readers--) CALL(pthread_rwlock_unlock(&l));",
    "SEE(elsewhere(«reads|write_|spin_»));",
    "spins += !CALL(pthread_spin_trylock(&spin));",
    "CALL(spins ? pthread_spin_unlock(&spin) : pthread_spin_lock(&spin)); spins = !spins;",
    "if (!spins) { CALL(pthread_spin_destroy(&spin)); CALL(pthread_spin_init(&spin, «0|1»)); }",
    "CALL(pthread_barrierattr_setpshared(&ba, $small)); pthread_barrierattr_getpshared(&ba, &value); see(value);",
    `unsigned count = «0|1|1|2|INT_MAX - 1|INT_MAX|UINT_MAX»;
     if (!CALL(pthread_barrier_init(&b, «0|&ba», count))) {
       if (count == 1) CALL(pthread_barrier_wait(&b));
       CALL(pthread_barrier_destroy(&b));
     }`,
    "CALL(sem_destroy(&s)); if (CALL(sem_init(&s, «0|1», «0|0|1|2|INT_MAX|INT_MAX + 1U»))) sem_init(&s, 0, 0);",
    "CALL(sem_«post(&s)|trywait(&s)|timedwait(&s, $deadline)|clockwait(&s, $clock, $deadline)»);",
    "CALL(sem_getvalue(&s, &value)); if (SEE(value) > 0) CALL(sem_wait(&s));",
    "CALL(syscall(SYS_futex, &word, «FUTEX_WAKE|FUTEX_WAKE_PRIVATE», «0|1|INT_MAX», 0, 0, 0));",
    "CALL(syscall(SYS_futex, &word, «FUTEX_WAIT|FUTEX_WAIT_PRIVATE», «0|1», &(struct timespec) { «0|-1», «0|-1|1000000000» }, 0, 0));",
  ],
};

const threads = {
  lists: { ...lists, size: ["0", "1", "16383", "16384", "20000", "1 << 20"], key: ["0", "1"] },
  length: 24,
  declarations: `${ELSEWHERE}
static pthread_attr_t a;
static pthread_key_t keys[2];
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_t t;
static sem_t gate;
static size_t size;
static void *out;
static int calls, made;
static void count(void) { calls++; }
static void destroy(void *left) { calls++; if ((long) left > 1) pthread_setspecific(keys[0], (char *) left - 1); }
static long keep(void) { return (long) pthread_getspecific(keys[0]) + pthread_setspecific(keys[value & 1], (void *) (long) value); }
static long leave(void) { pthread_cleanup_push(destroy, 0); if (value) pthread_exit((void *) 5); pthread_cleanup_pop(0); return 6; }
static void *held(void *argument) { sem_wait(&gate); return argument; }`,
  start: `pthread_attr_init(&a); sem_init(&gate, 0, 0);
    pthread_key_create(&keys[0], destroy); pthread_key_create(&keys[1], 0);`,
  steps: [
    "CALL(pthread_attr_set«detachstate|scope|inheritsched|schedpolicy»(&a, $small));",
    "CALL(pthread_attr_get«detachstate|scope|inheritsched|schedpolicy»(&a, &value)); see(value);",
    "CALL(pthread_attr_set«stacksize|guardsize»(&a, $size));",
    "CALL(pthread_attr_get«stacksize|guardsize»(&a, &size)); see(size);",
    "CALL(pthread_attr_setschedparam(&a, &(struct sched_param) { «0|1|50|99|100|-1» }));",
    "struct sched_param p; CALL(pthread_attr_getschedparam(&a, &p)); see(p.sched_priority);",
    "CALL(pthread_attr_destroy(&a)); CALL(pthread_attr_init(&a));",
    "CALL(pthread_setspecific(keys[$key], (void *) «0|1|2»));",
    "CALL(pthread_getspecific(keys[$key]));",
    "if (made++ < 8) { int k = $key; CALL(pthread_key_delete(keys[k])); CALL(pthread_key_create(&keys[k], «0|destroy»)); }",
    "value = «0|1|2|4|6|8»; SEE(elsewhere(«keep|leave»)); see(calls);",
    "CALL(pthread_once(&once, count)); see(calls);",
    "CALL(pthread_setcancelstate($small, &value)); see(value); pthread_testcancel();",
    "CALL(pthread_setcanceltype(«0|2|-1», &value)); see(value);",
    `CALL(pthread_create(&t, 0, held, (void *) 7)); SEE(!pthread_equal(t, pthread_self()));
     CALL(pthread_«tryjoin_np(t, &out)|timedjoin_np(t, &out, &(struct timespec) { «0|-1», 0 })»);
     CALL(«sem_post(&gate)|pthread_cancel(t)»); CALL(pthread_join(t, &out)); see((long) out);`,
    'CALL(pthread_setname_np(pthread_self(), "«|worker|fifteen letters|sixteen letters!»"));',
    "char name[32]; if (!CALL(pthread_getname_np(pthread_self(), name, «0|15|16|32»))) TEXT(name);",
    "CALL(pthread_setconcurrency($small)); SEE(pthread_getconcurrency());",
  ],
};

const c11 = {
  lists,
  declarations: `static mtx_t m;
static cnd_t c;
static tss_t key;
static once_flag once = ONCE_FLAG_INIT;
static int depth, recursive, calls;
static void count(void) { calls++; }
static int work(void *argument) { if (argument) thrd_exit(-3); return mtx_trylock(&m) ?: mtx_unlock(&m); }`,
  start: "mtx_init(&m, mtx_timed); cnd_init(&c); tss_create(&key, 0);",
  steps: [
    "if (!depth) { mtx_destroy(&m); recursive = «0|mtx_recursive»; CALL(mtx_init(&m, mtx_timed | recursive)); }",
    "if (!depth || recursive) depth += !CALL(mtx_«lock(&m)|timedlock(&m, $deadline)»);",
    "depth += !CALL(mtx_trylock(&m));",
    "if (depth) depth -= !CALL(mtx_unlock(&m));",
    "if (depth == 1) CALL(cnd_timedwait(&c, &m, $deadline));",
    "CALL(cnd_«signal|broadcast»(&c));",
    "CALL(tss_«set(key, (void *) «0|1»)|get(key)»);",
    "call_once(&once, count); see(calls);",
    "thrd_t t; int code; CALL(thrd_create(&t, work, «0|&m»)); CALL(thrd_join(t, &code)); see(code);",
    "CALL(thrd_sleep(&(struct timespec) { «0|-1», «0|-1|1000000000» }, 0));",
  ],
};

export const THREADS = { mutexes, locks, threads, c11 };
