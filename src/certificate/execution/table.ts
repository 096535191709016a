/** Numbers the distinct lists of 32-bit integers. Lists are compared whole, never by a hash alone. */
export class Table {
  size = 0;
  /** Each list is its number, its length and its items. */
  private pool = new Int32Array(1024);
  private used = 1;
  /** Pairs of a hash and a position in the pool, which is 0 in a free slot. */
  private slots = new Int32Array(256);

  get bytes(): number {
    return this.pool.byteLength + this.slots.byteLength;
  }

  numberOf(items: Int32Array, start: number, end: number): number {
    let hash = end - start;
    for (let index = start; index < end; index++) {
      hash = Math.imul(hash ^ items[index], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const position = slots[slot + 1];
      if (slots[slot] === hash && this.holds(position, items, start, end))
        return this.pool[position];
    }
    slots[slot] = hash;
    slots[slot + 1] = this.append(items, start, end);
    if (4 * this.size > slots.length) this.slots = doubled(slots);
    return this.size - 1;
  }

  private holds(position: number, items: Int32Array, start: number, end: number): boolean {
    const { pool } = this;
    if (pool[position + 1] !== end - start) return false;
    for (let index = start, at = position + 2; index < end; index++, at++) {
      if (pool[at] !== items[index]) return false;
    }
    return true;
  }

  private append(items: Int32Array, start: number, end: number): number {
    const position = this.used;
    this.used += 2 + end - start;
    if (this.used > this.pool.length) {
      const larger = new Int32Array(Math.ceil(1.5 * this.used));
      larger.set(this.pool);
      this.pool = larger;
    }
    const { pool } = this;
    pool[position] = this.size++;
    pool[position + 1] = end - start;
    for (let index = start, at = position + 2; index < end; index++, at++) pool[at] = items[index];
    return position;
  }
}

/** A hash table twice as large. Each slot is a hash and a position, which is 0 if it is free. */
export function doubled(old: Int32Array): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(2 * old.length);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from] << 1) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
