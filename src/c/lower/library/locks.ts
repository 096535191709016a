/** Mutexes, spin locks, read-write locks and semaphores. */

import { atLeast, atMost, type Constraint, equal } from "../../../lp/constraint.js";
import { Linear } from "../../../lp/linear.js";
import { select, typeRange, wrap } from "../arithmetic.js";
import type { Cell } from "../cells.js";
import type { Flow } from "../emitter.js";
import { access, modify, store } from "../memory.js";
import type { Translation } from "../translation.js";
import { integer, ONE, sum, type Value, ZERO } from "../values.js";
import {
  type Argument,
  alike,
  apply,
  type Library,
  type LibraryFunction,
  pointee,
} from "./call.js";
import { errno } from "./standard.js";
import { mayWaitForEver, waitUntil } from "./waiting.js";

const EPERM = 1;
const EAGAIN = 11;
const EBUSY = 16;
const EDEADLK = 35;
export const ETIMEDOUT = 110;

const RECURSIVE = Linear.constant(1);
const ERROR_CHECKING = Linear.constant(2);
/** In place of the number of readers. */
const WRITE_LOCKED = -1;

/** One atomic step on a synchronisation object, given its first part and a way to the others. */
export function withParts(
  translation: Translation,
  object: Argument,
  first: string,
  body: (cell: Cell, part: (name: string) => Cell) => Value,
): Value {
  return translation.emit.atomically(() =>
    access(
      translation,
      { ...pointee(object), part: first },
      "atomic write",
      (cell, { object, leaf, offset }) => body(cell, (name) => object.part(leaf, offset, name)),
    ),
  );
}

/** Takes something once it is available, or gives up at once with the code `refusal`. */
function acquire(
  translation: Translation,
  cell: Cell,
  noun: string,
  available: Constraint,
  take: () => void,
  refusal?: number,
): Value {
  const { emit } = translation;
  const succeed = (): Value => {
    take();
    return ZERO;
  };
  if (refusal !== undefined) {
    return select(emit, emit.branch(available), succeed, () => integer(refusal));
  }
  if (cell.isSummary) mayWaitForEver(translation, `${noun} ${cell.name}`);
  waitUntil(translation, available, `${noun} ${cell.name}`);
  return succeed();
}

/** Goes on for a mutex that looks at who its owner is, and returns the flow for any other. */
function ownerMatters({ emit, thread }: Translation, kind: Value): Flow | undefined {
  const other = emit.joined(
    emit.branch(atLeast(kind.term, RECURSIVE)),
    emit.branch(atMost(kind.term, ERROR_CHECKING)),
  );
  // All copies of a replicated thread have one id.
  if (thread.replicated) {
    emit.unmodelled("any number of threads use a recursive or error-checking mutex");
  }
  return other;
}

export function lock(translation: Translation, mutex: Argument, refusal?: number): Value {
  const { emit, thread } = translation;
  const me = integer(thread.id);
  return withParts(translation, mutex, "owner", (owner, part) => {
    const kind = part("kind").read(emit);
    const holder = owner.read(emit);
    const deepen = (): Value => {
      part("depth").write(emit, sum(part("depth").read(emit), ONE));
      return ZERO;
    };
    const again = (): Value =>
      select(emit, emit.branch(equal(kind.term, RECURSIVE)), deepen, () =>
        integer(refusal === EBUSY ? EBUSY : EDEADLK),
      );
    const first = emit.joined(
      ownerMatters(translation, kind),
      emit.branch(equal(holder.term, me.term)),
    );
    return select(emit, first, again, () =>
      acquire(
        translation,
        owner,
        "mutex",
        equal(holder.term),
        () => owner.write(emit, me),
        refusal,
      ),
    );
  });
}

/** As in glibc, any thread can unlock a default mutex. */
export function unlock(translation: Translation, mutex: Argument): Value {
  const { emit, thread } = translation;
  return withParts(translation, mutex, "owner", (owner, part) => {
    const release = (): Value => {
      owner.write(emit, ZERO);
      return ZERO;
    };
    const releaseOnce = (): Value => {
      const depth = part("depth").read(emit);
      emit.when(equal(depth.term), release, () => part("depth").write(emit, sum(depth, ONE, -1)));
      return ZERO;
    };
    const checked = (): Value =>
      select(
        emit,
        emit.branch(equal(owner.read(emit).term, Linear.constant(thread.id))),
        releaseOnce,
        () => integer(EPERM),
      );
    return select(emit, ownerMatters(translation, part("kind").read(emit)), checked, release);
  });
}

function kindFrom(translation: Translation, attributes: Argument): Value {
  const { emit } = translation;
  return select(
    emit,
    emit.branch(equal(attributes.value.term)),
    () => ZERO,
    () => withParts(translation, attributes, "type", (cell) => cell.read(emit)),
  );
}

export function initialiseMutex(translation: Translation, mutex: Argument, kind: Value): void {
  const { emit } = translation;
  // Initialising is a plain write, which races with any other use.
  if (translation.world.options.property === "no-data-race") {
    store(translation, { ...pointee(mutex), part: "owner" }, ZERO);
  }
  withParts(translation, mutex, "owner", (owner, part) => {
    owner.write(emit, ZERO);
    part("kind").write(emit, kind);
    part("depth").write(emit, ZERO);
    return ZERO;
  });
}

function setPart(translation: Translation, object: Argument, part: string, value: Value): void {
  store(translation, { ...pointee(object), part }, value, true);
}

/** Adds `change` to a counter when `available` holds of it. */
function counting(
  part: string,
  noun: string,
  available: (count: Linear) => Constraint,
  change: number,
  refusal?: number,
): LibraryFunction {
  return ({ translation }, object) =>
    withParts(translation, object, part, (cell) => {
      const count = cell.read(translation.emit);
      return acquire(
        translation,
        cell,
        noun,
        available(count.term),
        () => cell.write(translation.emit, sum(count, integer(change))),
        refusal,
      );
    });
}

const readLock = (refusal?: number): LibraryFunction =>
  counting("readers", "read-write lock", atLeast, 1, refusal);
const writeLock = (refusal?: number): LibraryFunction =>
  counting("readers", "read-write lock", equal, WRITE_LOCKED, refusal);
const takePermit = (refusal?: number): LibraryFunction =>
  counting("permits", "semaphore", (count) => atLeast(count, ONE.term), -1, refusal);

function tryPermit(code: number): LibraryFunction {
  return (call, _semaphore) => {
    const { translation } = call;
    const result = apply(takePermit(-1), call);
    translation.emit.unless(equal(result.term), () =>
      store(translation, errno(translation), integer(code)),
    );
    return result;
  };
}

function unlockReadWrite(translation: Translation, rwlock: Argument): Value {
  const { emit } = translation;
  return withParts(translation, rwlock, "readers", (cell) => {
    const readers = cell.read(emit);
    emit.when(equal(readers.term), () =>
      emit.undefined("unlocks a read-write lock that is not locked"),
    );
    emit.when(
      atLeast(readers.term),
      () => cell.write(emit, sum(readers, ONE, -1)),
      () => cell.write(emit, ZERO),
    );
    return ZERO;
  });
}

function spinLock(refusal?: number): LibraryFunction {
  return ({ translation }, spin) =>
    modify(translation, pointee(spin), (holder, write, cell) =>
      acquire(
        translation,
        cell,
        "spin lock",
        equal(holder.term),
        () => write(integer(translation.thread.id)),
        refusal,
      ),
    );
}

export const locks: Library = {
  pthread_mutex_init: ({ translation }, mutex, attributes) =>
    initialiseMutex(translation, mutex, kindFrom(translation, attributes)),
  pthread_mutex_lock: ({ translation }, mutex) => lock(translation, mutex),
  pthread_mutex_trylock: ({ translation }, mutex) => lock(translation, mutex, EBUSY),
  pthread_mutex_timedlock: ({ translation }, mutex) => lock(translation, mutex, ETIMEDOUT),
  pthread_mutex_unlock: ({ translation }, mutex) => unlock(translation, mutex),
  pthread_mutexattr_init: ({ translation }, attributes) =>
    setPart(translation, attributes, "type", ZERO),
  pthread_mutexattr_settype: ({ translation }, attributes, { value }) =>
    setPart(translation, attributes, "type", value),

  pthread_spin_lock: spinLock(),
  pthread_spin_trylock: spinLock(EBUSY),
  ...alike("pthread_spin_init pthread_spin_unlock", ({ translation }, spin) =>
    store(translation, pointee(spin), ZERO, true),
  ),

  pthread_rwlock_init: ({ translation }, rwlock) => setPart(translation, rwlock, "readers", ZERO),
  pthread_rwlock_rdlock: readLock(),
  pthread_rwlock_tryrdlock: readLock(EBUSY),
  pthread_rwlock_wrlock: writeLock(),
  pthread_rwlock_trywrlock: writeLock(EBUSY),
  pthread_rwlock_timedrdlock: readLock(ETIMEDOUT),
  pthread_rwlock_timedwrlock: writeLock(ETIMEDOUT),
  pthread_rwlock_unlock: ({ translation }, rwlock) => unlockReadWrite(translation, rwlock),

  sem_init: ({ translation }, semaphore, _shared, { value }) =>
    setPart(translation, semaphore, "permits", value),
  sem_wait: takePermit(),
  sem_trywait: tryPermit(EAGAIN),
  sem_timedwait: tryPermit(ETIMEDOUT),
  sem_post: ({ translation }, semaphore) =>
    withParts(translation, semaphore, "permits", (cell) => {
      cell.write(translation.emit, sum(cell.read(translation.emit), ONE));
      return ZERO;
    }),
  sem_getvalue: ({ translation }, semaphore, destination) => {
    const permits = withParts(translation, semaphore, "permits", (cell) =>
      cell.read(translation.emit),
    );
    const reference = pointee(destination);
    store(
      translation,
      reference,
      wrap(translation.emit, permits, typeRange(translation.world, reference.type)),
    );
  },

  ...alike(
    `pthread_mutex_destroy pthread_mutexattr_destroy pthread_spin_destroy pthread_rwlock_destroy
     sem_destroy`,
    () => {},
  ),
};
