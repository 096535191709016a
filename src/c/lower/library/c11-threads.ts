/** `<threads.h>`, which as in glibc is POSIX threads under other names and with other codes. */

import { convert } from "../arithmetic.js";
import { bitwise } from "../bits.js";
import { BIT, ONE, ZERO } from "../values.js";
import { type Library, pointee, storeUnlessNull, voidPointer } from "./call.js";
import { initialiseMutex, lock } from "./locks.js";
import { timedWait } from "./signals.js";
import { create, join } from "./threads.js";

const BUSY = 1;
const TIMED_OUT = 4;

/** The POSIX functions that need only another name. */
export const POSIX_NAMES: Readonly<Record<string, string>> = {
  thrd_exit: "pthread_exit",
  thrd_detach: "pthread_detach",
  thrd_current: "pthread_self",
  thrd_equal: "pthread_equal",
  thrd_yield: "sched_yield",
  call_once: "pthread_once",
  mtx_lock: "pthread_mutex_lock",
  mtx_unlock: "pthread_mutex_unlock",
  mtx_destroy: "pthread_mutex_destroy",
  cnd_init: "pthread_cond_init",
  cnd_wait: "pthread_cond_wait",
  cnd_signal: "pthread_cond_signal",
  cnd_broadcast: "pthread_cond_broadcast",
  cnd_destroy: "pthread_cond_destroy",
  tss_create: "pthread_key_create",
  tss_delete: "pthread_key_delete",
  tss_get: "pthread_getspecific",
  tss_set: "pthread_setspecific",
};

export const c11Threads: Library = {
  thrd_create: (call, handle, entry, argument) =>
    create(call, handle, { value: ZERO, type: argument.type }, entry, argument),
  thrd_join: ({ translation }, handle, destination) => {
    const to = pointee(destination);
    const result = join(translation, handle);
    storeUnlessNull(
      translation,
      to,
      convert(translation.emit, result, voidPointer(translation), to.type),
    );
  },
  // `mtx_recursive` is the lowest bit, and 1 is also the kind of a recursive POSIX mutex.
  mtx_init: ({ translation }, mutex, { value: type }) =>
    initialiseMutex(translation, mutex, bitwise(translation.emit, "&", type, ONE, BIT)),
  mtx_trylock: ({ translation }, mutex) => lock(translation, mutex, BUSY),
  mtx_timedlock: ({ translation }, mutex) => lock(translation, mutex, TIMED_OUT),
  cnd_timedwait: ({ translation }, condition, mutex) =>
    timedWait(translation, condition, mutex, TIMED_OUT),
};
