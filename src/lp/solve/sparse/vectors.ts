/** A growing list of sparse vectors. Vector k has the entries from `start[k]` to `start[k + 1]`. */
export class SparseVectors {
  start: Int32Array = new Int32Array(16);
  index: Int32Array = new Int32Array(16);
  value: Float64Array = new Float64Array(16);
  count = 0;
  entries = 0;

  clear(): void {
    this.count = 0;
    this.entries = 0;
  }

  /** Adds an entry to the vector that the next `close` ends. */
  push(index: number, value: number): void {
    if (this.entries === this.index.length) {
      this.index = copied(this.index, new Int32Array(2 * this.entries));
      this.value = copied(this.value, new Float64Array(2 * this.entries));
    }
    this.index[this.entries] = index;
    this.value[this.entries++] = value;
  }

  close(): void {
    if (++this.count === this.start.length) {
      this.start = copied(this.start, new Int32Array(2 * this.count));
    }
    this.start[this.count] = this.entries;
  }

  length(vector: number): number {
    return this.start[vector + 1] - this.start[vector];
  }

  /** This and `addTo` take most of the time of a large problem, and V8 does not unroll loops. */
  dot(vector: number, dense: Float64Array): number {
    const { index, value } = this;
    let sum = 0;
    let at = this.start[vector];
    const end = this.start[vector + 1];
    for (; at < end - 3; at += 4) {
      const front = value[at] * dense[index[at]] + value[at + 1] * dense[index[at + 1]];
      sum += front + (value[at + 2] * dense[index[at + 2]] + value[at + 3] * dense[index[at + 3]]);
    }
    for (; at < end; at++) sum += value[at] * dense[index[at]];
    return sum;
  }

  /** `dense += factor·vector`. */
  addTo(dense: Float64Array, vector: number, factor: number): void {
    const { index, value } = this;
    let at = this.start[vector];
    const end = this.start[vector + 1];
    for (; at < end - 3; at += 4) {
      dense[index[at]] += value[at] * factor;
      dense[index[at + 1]] += value[at + 1] * factor;
      dense[index[at + 2]] += value[at + 2] * factor;
      dense[index[at + 3]] += value[at + 3] * factor;
    }
    for (; at < end; at++) dense[index[at]] += value[at] * factor;
  }

  /** Appends a copy of another list's vector. */
  append(source: SparseVectors, vector: number): void {
    for (let at = source.start[vector]; at < source.start[vector + 1]; at++) {
      this.push(source.index[at], source.value[at]);
    }
    this.close();
  }

  /** Rows for columns, or columns for rows. Every index is below `size`. */
  transpose(size: number): SparseVectors {
    const result = new SparseVectors();
    const start = new Int32Array(size + 2);
    result.start = start;
    result.index = new Int32Array(this.entries + 1);
    result.value = new Float64Array(this.entries + 1);
    result.count = size;
    result.entries = this.entries;
    for (let at = 0; at < this.entries; at++) start[this.index[at] + 2]++;
    for (let vector = 2; vector <= size; vector++) start[vector] += start[vector - 1];
    for (let vector = 0; vector < this.count; vector++) {
      for (let at = this.start[vector]; at < this.start[vector + 1]; at++) {
        const to = start[this.index[at] + 1]++;
        result.index[to] = vector;
        result.value[to] = this.value[at];
      }
    }
    return result;
  }
}

function copied<Numbers extends Int32Array | Float64Array>(from: Numbers, to: Numbers): Numbers {
  to.set(from);
  return to;
}
