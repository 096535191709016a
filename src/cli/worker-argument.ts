/** The first argument of a worker thread. No shell can pass it, because it has a zero byte. */
export const WORKER_ARGUMENT = "\0worker";
