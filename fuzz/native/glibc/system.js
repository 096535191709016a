// Allocation, arithmetic, and calls that ask or tell the system something.

const allocation = {
  lists: {
    size: ["0", "1", "8", "24", "100", "SIZE_MAX", "SIZE_MAX / 2 + 1"],
    align: ["0", "1", "2", "3", "4", "8", "24", "64", "4096"],
  },
  declarations: `static char *p;
static void take(void *made, size_t align) {
  see(errno);
  see(!made);
  if (made && align && !(align & (align - 1))) see((uintptr_t) made % align);
  free(made);
}`,
  steps: [
    "errno = 77; take(«malloc($size)|calloc($size, $size)|reallocarray(0, $size, $size)», 16);",
    "errno = 77; take(valloc($size), 4096);",
    "size_t align = $align; errno = 77; take(«aligned_alloc|memalign»(align, $size), align);",
    "void *made = 0; size_t align = $align; SEE(posix_memalign(&made, align, $size)); errno = 0; take(made, align);",
    `size_t size = $size; int had = p != 0; errno = 77; char *q = realloc(p, size); see(errno); see(!q);
     if (q && had && size) see(*q);
     if (q || !size) p = q;
     if (q && size) *p = size; else if (q) free(p), p = 0;`,
    "char *z = calloc(«1|3», 4); BYTES(z, 4); SEE(malloc_usable_size(z) >= 4); errno = 77; free(z); see(errno);",
    `size_t size = «0|1|4096|5000|SIZE_MAX»; errno = 77;
     char *m = mmap(0, size, PROT_READ | PROT_WRITE, MAP_ANONYMOUS | «MAP_PRIVATE|MAP_SHARED|0», -1, 0);
     see(errno);
     if (!SEE(m == MAP_FAILED)) { see(m[«0|4095»]); CALL(munmap(m, size)); }`,
  ],
};

const arithmetic = {
  lists: {
    int: ["0", "1", "-1", "7", "-7", "256", "INT_MAX", "-INT_MAX"],
    byte: ["-1", "0", "9", "' '", "'0'", "'A'", "'F'", "'g'", "'~'", "127", "128", "255", "'_'"],
    real: ["«|-»«0.0|0.5|1.0|1.5|2.0|2.5|3.0|0.1|1e10|1e300|5e-324|INFINITY|NAN»"],
  },
  declarations: `static int order(const void *a, const void *b) { return *(int *) a / 10 - *(int *) b / 10; }
#define MATH(call) { errno = 77; double x = call; see(errno); REAL(x); }`,
  steps: [
    "CALL(is«upper|lower|alpha|digit|xdigit|alnum|space|blank|print|graph|punct|cntrl|ascii»($byte));",
    "CALL(to«upper|lower|ascii»($byte));",
    "CALL(«abs|labs|llabs|ffs|ffsl|ffsll»($int));",
    "«div_t d = div|ldiv_t d = ldiv|lldiv_t d = lldiv»($int, «1|-2|3»); see(d.quot); see(d.rem);",
    "MATH(«fabs|trunc|floor|ceil|round|rint|nearbyint|sqrt|exp2|log2»«|f»($real))",
    "MATH(«exp|log|sin|cos|tan|asin|atan|tanh|cbrt|log10»«|f»($real))",
    "MATH(«copysign|fmod|fmin|fmax|pow|atan2|hypot»«|f»($real, $real))",
    "MATH(ldexp«|f»($real, «0|1|-1|60|2000|-2000»))",
    "int e; MATH(frexp«|f»($real, &e)) see(e);",
    "double whole; MATH(modf($real, &whole)) REAL(whole);",
    "CALL(«lround|lrint|llround|llrint»(«|-»«0.0|0.5|1.5|2.5|1e9»));",
    "unsigned seed = $int; SEE(rand_r(&seed)); see(seed);",
    "unsigned short x[3] = { $int, $int, $int }; SEE(«nrand48|jrand48»(x)); REAL(erand48(x)); see(x[2]);",
    "CALL(«rand|random|lrand48|mrand48»());",
    `int v[] = { «10|11|25», «12|3|30», «13|26», «1|14», «27|2» }, key = «0|10|20|40»;
     qsort(v, «0|1|3|5», sizeof *v, order); for (int k = 0; k < 5; k++) see(v[k]);
     qsort(v, 5, sizeof *v, order); AT(bsearch(&key, v, 5, sizeof *v, order), v);`,
  ],
};

const settings = {
  lists: {
    signal: ["0", "1", "SIGUSR1", "SIGKILL", "SIGSTOP", "31", "32", "33", "34", "64", "65", "-1"],
    small: ["0", "1", "2", "3", "5", "6", "-1", "99"],
    clock: ["0", "1", "2", "3", "4", "7", "99"],
    span: ["&(struct timespec) { «0|-1», «0|1|-1|1000000000» }"],
    name: ['"HEDDLE_A"', '"HEDDLE_B"', '""', '"A=B"'],
  },
  length: 25,
  declarations: `static sigset_t set, old;
static void handler(int number) {}`,
  start: "sigemptyset(&set); sigprocmask(SIG_SETMASK, &set, 0);",
  steps: [
    "CALL(sig«add|del»set(&set, $signal));",
    "CALL(sig«empty|fill»set(&set));",
    "CALL(sigismember(&«set|old», $signal));",
    "CALL(«sigprocmask|pthread_sigmask»($small, «&set|0», «&old|0»));",
    "errno = 77; void (*was)(int) = signal($signal, «SIG_DFL|SIG_IGN|handler|SIG_ERR»); see(errno); see(was == handler ? 2 : (long) was);",
    `struct sigaction was = { 0 };
     CALL(sigaction($signal, «0|&(struct sigaction) { .sa_handler = «SIG_IGN|handler» }», &was));
     see(was.sa_handler == handler ? 2 : (long) was.sa_handler);`,
    "struct timespec now; if (!CALL(clock_get«time|res»($clock, &now))) see(now.tv_sec), see(now.tv_nsec);",
    "struct timeval now; CALL(gettimeofday(&now, 0)); see(now.tv_sec); see(now.tv_usec); CALL(«time(0)|clock()»);",
    "struct timespec now; CALL(timespec_get(&now, «TIME_UTC|0»));",
    "CALL(«nanosleep($span, 0)|clock_nanosleep($clock, «0|TIMER_ABSTIME», &(struct timespec) { «0|-1», «0|-1» }, 0)|usleep(0)|sleep(0)|sched_yield()»);",
    `struct tm t; time_t when = «0|-1|86400|1000000000|INT_MAX»; «gmtime_r|localtime_r»(&when, &t);
     see(t.tm_year); see(t.tm_mon); see(t.tm_mday); see(t.tm_wday); see(t.tm_yday); see(t.tm_sec);`,
    'CALL(«setenv($name, "«|x|yz»", «0|1»)|unsetenv($name)»);',
    "TEXT(getenv($name));",
    "CALL(sched_get_priority_«min|max»($small));",
    "CALL(sched_setscheduler(0, «SCHED_OTHER|99», &(struct sched_param) { «0|1|-1» }));",
    "CALL(pthread_setschedparam(pthread_self(), «SCHED_OTHER|99», &(struct sched_param) { «0|1» }));",
    "CALL(«sched_getscheduler(0)|getpriority(«PRIO_PROCESS|9», 0)|sched_getcpu()|getpagesize()|getpid()|gettid() > 0|getuid()»);",
    "cpu_set_t cpus; if (!CALL(sched_getaffinity(0, «0|sizeof cpus», &cpus))) CALL(sched_setaffinity(0, sizeof cpus, &cpus));",
    "cpu_set_t none = { 0 }; CALL(«sched_setaffinity(0|pthread_setaffinity_np(pthread_self()», sizeof none, &none));",
    "CALL(sysconf(«_SC_PAGESIZE|_SC_NPROCESSORS_ONLN|_SC_CLK_TCK|_SC_LEVEL1_DCACHE_LINESIZE|-1|9999»));",
    "struct rlimit l; if (!CALL(getrlimit(«RLIMIT_NOFILE|RLIMIT_STACK|99|-1», &l))) see(l.rlim_cur), see(l.rlim_max);",
    "CALL(setrlimit(«RLIMIT_CORE|99», &(struct rlimit) { «0|1», 0 }));",
    "struct rusage u; CALL(getrusage(«RUSAGE_SELF|RUSAGE_THREAD|7», &u));",
    'CALL(prctl(PR_SET_NAME, "«|worker|a name that is much too long»", 0, 0, 0));',
  ],
};

export const SYSTEM = { allocation, arithmetic, settings };
