/** A growing list of 32-bit integers, outside the garbage-collected heap. */
export class IntList {
  length = 0;
  private items = new Int32Array(16);

  get byteLength(): number {
    return this.items.byteLength;
  }

  at(index: number): number {
    return this.items[index];
  }

  push(item: number): void {
    if (this.length === this.items.length) {
      const items = new Int32Array(2 * this.length);
      items.set(this.items);
      this.items = items;
    }
    this.items[this.length++] = item;
  }
}
