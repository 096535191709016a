/**
 * What is known at a point of a run. Each write and each remembered access has a mark, which is a
 * bit, and a view is a few sets of marks that flow along happens-before.
 *
 * RC11 asks that an order on the sequentially consistent events, psc, has no cycle. An old event
 * gains a predecessor only when an access comes before some write w in modification order. It then
 * precedes one of two groups. The *near* group of w has the sequentially consistent writes from w
 * on, and the fences that happen after any write from w on. The *far* group also has the fences that
 * happen after a read of those. So the events themselves are not kept: a set of events is
 * represented by its *ancestors*, the marks of the groups from which psc leads into it.
 */

export type Marks = bigint;

export interface View {
  /** The writes that a read may no longer go behind, and the accesses that happen before. */
  readonly known: Marks;
  /** The ancestors of the sequentially consistent fences that happen before. */
  readonly fences: Marks;
  /** The ancestors that such a fence would have here. */
  readonly nextFence: Marks;
  /** Those of the accesses whose thread went on to another location, and from there to here. */
  readonly elsewhere: Marks;
  /** By address: those of the accesses there that happen before, and of the fences before them. */
  readonly located: ReadonlyMap<number, Marks>;
}

export const NO_ENTRIES: ReadonlyMap<number, never> = new Map<number, never>();

export const BLIND: View = {
  known: 0n,
  fences: 0n,
  nextFence: 0n,
  elsewhere: 0n,
  located: NO_ENTRIES,
};

export function joined(one: View, other: View): View {
  if (one === other || other === BLIND) return one;
  if (one === BLIND) return other;
  let { located } = one;
  for (const [address, marks] of other.located) located = including(located, address, marks);
  return {
    known: one.known | other.known,
    fences: one.fences | other.fences,
    nextFence: one.nextFence | other.nextFence,
    elsewhere: one.elsewhere | other.elsewhere,
    located,
  };
}

export function including(
  located: View["located"],
  address: number,
  marks: Marks,
): View["located"] {
  const old = located.get(address) ?? 0n;
  return (old | marks) === old ? located : new Map(located).set(address, old | marks);
}

/** What becomes of the sets of known marks, and of the sets of ancestors. */
export interface Change {
  known(marks: Marks): Marks;
  ancestors(marks: Marks): Marks;
}

export function changed(view: View, change: Change): View {
  if (view === BLIND) return view;
  const known = change.known(view.known);
  const fences = change.ancestors(view.fences);
  const nextFence = change.ancestors(view.nextFence);
  const elsewhere = change.ancestors(view.elsewhere);
  const located = mapped(view.located, change.ancestors, 0n);
  const isBlind = !known && !fences && !nextFence && !elsewhere && located.size === 0;
  return isBlind ? BLIND : { known, fences, nextFence, elsewhere, located };
}

/** Without the entries that become `empty`, and in order of address. */
export function mapped<Item>(
  map: ReadonlyMap<number, Item>,
  change: (item: Item) => Item,
  empty: Item,
): ReadonlyMap<number, Item> {
  if (map.size === 0) return NO_ENTRIES;
  const result = new Map<number, Item>();
  for (const address of [...map.keys()].sort((one, other) => one - other)) {
    const item = change(map.get(address) as Item);
    if (item !== empty) result.set(address, item);
  }
  return result;
}
