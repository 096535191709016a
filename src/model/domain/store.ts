/**
 * An immutable map from small natural numbers. Versions share the branches that they have in
 * common, so that comparing or merging two costs only as much as they differ.
 */

const BITS = 4;
const MASK = (1 << BITS) - 1;
/** The shift of the root's index. The root alone can be longer than the other branches. */
const TOP = 3 * BITS;

type Branch = readonly unknown[];

export class Store<Item> {
  private readonly root: Branch;

  constructor(root: Branch = []) {
    this.root = root;
  }

  get(key: number): Item | undefined {
    let branch = this.root[key >> TOP];
    for (let shift = TOP - BITS; branch && shift >= 0; shift -= BITS) {
      branch = (branch as Branch)[(key >> shift) & MASK];
    }
    return branch as Item | undefined;
  }

  set(key: number, item: Item | undefined): Store<Item> {
    if (this.get(key) === item) return this;
    const root = this.root.slice();
    let branch = root;
    let index = key >> TOP;
    for (let shift = TOP - BITS; shift >= 0; shift -= BITS) {
      const copy = (branch[index] as Branch | undefined)?.slice() ?? [];
      branch[index] = copy;
      branch = copy;
      index = (key >> shift) & MASK;
    }
    branch[index] = item;
    return new Store(root);
  }

  /** Calls `combine` where the two differ. The result is this store itself if nothing changes. */
  merge(
    other: Store<Item>,
    combine: (mine: Item | undefined, theirs: Item | undefined, key: number) => Item | undefined,
  ): Store<Item> {
    const visit = (mine: unknown, theirs: unknown, key: number, shift: number): unknown => {
      if (mine === theirs) return mine;
      if (shift < 0) return combine(mine as Item | undefined, theirs as Item | undefined, key);
      const [left, right] = [(mine ?? []) as Branch, (theirs ?? []) as Branch];
      let copy: unknown[] | undefined;
      for (let index = 0; index < Math.max(left.length, right.length); index++) {
        const merged = visit(left[index], right[index], key + (index << shift), shift - BITS);
        if (merged === left[index]) continue;
        copy ??= left.slice();
        copy[index] = merged;
      }
      return copy ?? mine;
    };
    const root = visit(this.root, other.root, 0, TOP) as Branch;
    return root === this.root ? this : new Store(root);
  }
}
