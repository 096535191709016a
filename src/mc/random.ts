/** A small seeded generator (xorshift), so that every search can be repeated. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
    this.next();
  }

  /** A whole number from 0 to `limit` - 1. */
  below(limit: number): number {
    return Math.floor((this.next() / 2 ** 32) * limit);
  }

  /** A whole number below `limit`, where each number of binary digits is equally likely. */
  skewedBelow(limit: number): number {
    return this.below(Math.min(limit, 2 << this.below(32 - Math.clz32(limit))));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  private next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.imul(this.state, 0x2c1b3c6d) >>> 0;
  }
}
