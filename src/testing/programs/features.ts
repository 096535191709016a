/** What a random program may use besides threads, `int` variables and `if`. */
export const FEATURES = [
  "mutexes",
  "spin locks",
  "read-write locks",
  "condition variables",
  "semaphores",
  "barriers",
  "timed waits",
  "once",
  "atomic blocks",
  "atomics",
  "arrays",
  "structs",
  "bit-fields",
  "pointers",
  "malloc",
  "thread-local variables",
  "calls",
  "counting loops",
  "while loops",
  "jumps",
  "arithmetic",
  "inputs",
  "early exits",
  "creation in loops",
] as const;

export type Feature = (typeof FEATURES)[number];
