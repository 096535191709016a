/** Which thread holds which locks, as far as a run has got. */

import type { Value } from "../ir/value.js";

/** A mutex says itself who holds it. The other locks are followed by their calls. */
const LOCK_CALL = /^pthread_(?:spin|rwlock)_\w*?(un)?lock$/;

export class HeldLocks {
  private readonly mutexes = new Map<number, Value>();
  private readonly others: { thread: number; address: number }[] = [];
  private readonly calls: ({ address: number; releases: boolean } | undefined)[] = [];

  setHolder(mutex: number, handle: Value): void {
    this.mutexes.delete(mutex);
    this.mutexes.set(mutex, handle);
  }

  /** `name` is that of a function of the library, and `address` its first argument. */
  calling(thread: number, name: string, address: Value | undefined): void {
    const match = LOCK_CALL.exec(name);
    const isLock = match && typeof address === "number";
    this.calls[thread] = isLock ? { address, releases: match[1] !== undefined } : undefined;
  }

  returned(thread: number, result: Value | undefined): void {
    const { others } = this;
    const call = this.calls[thread];
    this.calls[thread] = undefined;
    if (!call || result !== 0) return;
    const index = others.findLastIndex(
      (held) => held.thread === thread && held.address === call.address,
    );
    if (!call.releases) others.push({ thread, address: call.address });
    else if (index >= 0) others.splice(index, 1);
  }

  /** Their addresses. */
  of(thread: number): number[] {
    return [
      ...[...this.mutexes].flatMap(([address, handle]) => (handle === thread + 1 ? address : [])),
      ...this.others.flatMap((held) => (held.thread === thread ? held.address : [])),
    ];
  }
}
