/** Where version 1 is now known to read C wrongly. Each can make either verdict wrong. */
export const FAULTS: readonly string[] = [
  "an array or structure that is read by its own initialiser is taken to be zero",
  "uninitialised heap memory keeps the range of the type that it was first used as",
  "sizeof, typeof and _Generic take an undeclared built-in without a model to return int",
  "under ILP32, a structure that mixes _Atomic with explicit alignment or arrays of length 0 can be laid out unlike GCC's",
  "a built-in model stands in for a function of the same name that the program declares differently, such as its own thrd_create",
  "pthread_barrier_init accepts a count of 0",
  "a timed wait never fails with EINVAL for a deadline with 10^9 nanoseconds or more",
  "threads that wait for each other are no deadlock while another thread keeps running",
  "pthread_once stays taken for ever if the routine's thread exits",
  "pthread_key_create never gives the key 0",
  "initialising a condition variable or a read-write lock does not race with its use",
  "the writer of a read-write lock blocks if it locks it again, and does not get EDEADLK",
  "rand does not repeat its sequence after the same seed",
  "strcmp gives the difference of the characters, though C fixes only its sign",
];
