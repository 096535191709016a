/** Thread-specific data: a variable for each key and thread. */

import { equal } from "../../../lp/constraint.js";
import type { Rational } from "../../../lp/rational.js";
import { voidType } from "../../type/types.js";
import { eachFunction, invoke } from "../calls.js";
import { dispatch } from "../dispatch.js";
import { store } from "../memory.js";
import type { Slot } from "../slots.js";
import type { Translation } from "../translation.js";
import { BIT, integer, ONE, pointerTo, type Referent, type Value, ZERO } from "../values.js";
import type { Site, World } from "../world.js";
import { type Argument, type Call, type Library, pointee, voidPointer } from "./call.js";

/** Its address is the `pthread_key_t`. */
class Key implements Referent {
  readonly site: Site;
  readonly address: Rational;
  /** A constant, which may be null. */
  readonly destructor: Value;
  readonly deleted: Slot;

  constructor(world: World, site: Site, destructor: Value) {
    this.site = site;
    this.address = world.reserve(1, () => "a key").address;
    this.destructor = destructor;
    this.deleted = world.slot("key deleted", BIT);
  }
}

function createKey({ translation, site, name }: Call, key: Argument, { value }: Argument): void {
  const { emit, world, thread } = translation;
  const address = emit.constant(value);
  if (!address || translation.repeats || thread.replicated) {
    emit.unmodelled(`${name} is modelled only where it runs once, with a known destructor`);
    return;
  }
  const destructor = { ...integer(address), targets: value.targets };
  store(
    translation,
    pointee(key),
    pointerTo(world.at(site, () => new Key(world, site, destructor))),
  );
}

function withKey({ emit }: Translation, { value }: Argument, use: (key: Key) => Value): Value {
  const candidates = value.targets.filter((target) => target instanceof Key);
  return dispatch(emit, value, candidates, use, () =>
    emit.undefined("uses a key that was not created"),
  );
}

function specific({ world, thread }: Translation, { site }: Key): Slot {
  const traits = { perCopy: true, describe: world.describeAddress };
  return world.at(site.child(thread.site), () => world.slot("specific", {}, traits));
}

/** The keys with a destructor that the thread may have given a value. */
function toDestroy({ world, thread }: Translation): Set<Key> {
  return world.at(thread.site.child("keys"), () => new Set());
}

function setSpecific({ translation }: Call, handle: Argument, { value }: Argument): Value {
  return withKey(translation, handle, (key) => {
    if (key.destructor.targets.length > 0 && !toDestroy(translation).has(key)) {
      toDestroy(translation).add(key);
      translation.world.changed = true;
    }
    translation.lifetimes.noteStore(value);
    translation.emit.assign(specific(translation, key), value);
    return ZERO;
  });
}

/** At the end of a thread. */
export function runDestructors(translation: Translation, site: Site): void {
  const { emit } = translation;
  const eachValue = (use: (key: Key, value: Value) => void): void => {
    for (const key of [...toDestroy(translation)]) {
      const value = emit.keep(emit.read(specific(translation, key)));
      emit.unless(equal(value.term), () =>
        emit.when(equal(emit.read(key.deleted).term), () => use(key, value)),
      );
    }
  };
  if (toDestroy(translation).size > 1) {
    translation.world.assumptions.add("nothing depends on the order of the destructors of keys");
  }
  eachValue((key, value) => {
    emit.assign(specific(translation, key), ZERO);
    const given = [{ value, type: voidPointer(translation) }];
    eachFunction(translation, key.destructor, (callee) =>
      invoke(translation, site.child(key.site), callee, given, voidType),
    );
  });
  eachValue(() => emit.unmodelled("a destructor gives a key a new value"));
}

export const keys: Library = {
  pthread_key_create: createKey,
  pthread_key_delete: ({ translation }, handle) =>
    withKey(translation, handle, ({ deleted }) => {
      translation.emit.assign(deleted, ONE);
      return ZERO;
    }),
  pthread_getspecific: ({ translation }, handle) =>
    withKey(translation, handle, (key) =>
      translation.emit.keep(translation.emit.read(specific(translation, key))),
    ),
  pthread_setspecific: setSpecific,
};
