/** RC11's reads, writes and fences, as changes to a history. `views.ts` explains the ancestors. */

import type { History, Location, Viewer, Write } from "./history.js";
import { acquires, type Needs, releases, SEQUENTIALLY_CONSISTENT } from "./orders.js";
import { BLIND, including, joined, type Marks } from "./views.js";

/** One thread's next event. A method that returns false has found that psc would have a cycle. */
export class Events {
  constructor(
    private readonly history: History,
    private readonly viewer: Viewer,
    private readonly needs: Needs,
  ) {}

  /** Comes first in every event. One that is no access has the address 0. */
  arrive(address: number): void {
    const { viewer } = this;
    if (!this.needs.accesses) return;
    if (address === 0 || address !== viewer.place) {
      viewer.arrival = viewer.current.elsewhere | viewer.own;
      viewer.current = { ...viewer.current, elsewhere: viewer.arrival };
      viewer.place = address;
    }
    this.precedeFences(viewer.current.located.get(address) ?? 0n);
  }

  fence(order: number): void {
    const { viewer } = this;
    this.arrive(0);
    if (acquires(order)) {
      viewer.current = joined(viewer.current, viewer.acquirable);
      viewer.acquirable = BLIND;
    }
    if (order === SEQUENTIALLY_CONSISTENT)
      viewer.current = { ...viewer.current, fences: viewer.current.nextFence };
    if (releases(order)) {
      viewer.fenced = viewer.current;
      viewer.heads = new Map();
    }
  }

  read({ address, writes }: Location, index: number, order: number): boolean {
    const { viewer } = this;
    const write = writes[index];
    this.arrive(address);
    const earlierFences = viewer.current.fences;
    if (acquires(order)) viewer.current = joined(viewer.current, write.released);
    else if (this.needs.acquires) viewer.acquirable = joined(viewer.acquirable, write.released);
    this.see(writes, index);
    const located = viewer.current.located.get(address) ?? 0n;
    const ancestors = this.ancestorsOf(order, earlierFences | located);
    const { fences } = viewer.current;
    this.locate(address, ancestors | fences);
    this.precedeFences(write.reading | located | ancestors);
    write.nextWrite |= ancestors | fences;
    write.nextWriteByFences |= fences;
    return this.precede(writes[index + 1], ancestors, fences);
  }

  /** The new write comes just after the one at `index`. */
  write(
    { address, writes }: Location,
    index: number,
    order: number,
    given: Pick<Write, "value" | "isUpdate" | "origin">,
  ): boolean {
    const { viewer, history, needs } = this;
    const [previous, next] = [writes[index], writes.at(index + 1)];
    const mark = history.newMark(2n);
    if (next) this.extendGroups(next.mark, mark);
    this.arrive(address);
    const far = needs.fences ? mark << 1n : 0n;
    const before = previous.nextWrite | far | (needs.accesses ? mark : 0n);
    const { fences } = viewer.current;
    const ancestors = this.ancestorsOf(order, fences | before);
    const reading = previous.nextWriteByFences | far | fences;
    const write: Write = {
      mark,
      value: given.value,
      isUpdate: given.isUpdate,
      released: BLIND,
      nextWrite: before | ancestors | fences,
      nextWriteByFences: reading,
      reading,
      origin: given.origin,
    };
    writes.splice(index + 1, 0, write);
    this.see(writes, index + 1);
    this.locate(address, ancestors | fences);
    this.precedeFences(before);
    if (releases(order)) viewer.heads = new Map(viewer.heads).set(address, viewer.current);
    const own = viewer.heads.get(address) ?? viewer.fenced;
    write.released = given.isUpdate ? joined(own, previous.released) : own;
    this.precedeFences(ancestors);
    return this.precede(next, ancestors, fences);
  }

  private see(writes: readonly Write[], index: number): void {
    const { current } = this.viewer;
    let { known } = current;
    for (let at = index; at > 0; at--) known |= writes[at].mark;
    if (known !== current.known) this.viewer.current = { ...current, known };
  }

  /** Of an access. One with a weaker order is no part of psc. */
  private ancestorsOf(order: number, others: Marks): Marks {
    const { viewer } = this;
    if (order !== SEQUENTIALLY_CONSISTENT) return 0n;
    viewer.own |= viewer.arrival | others;
    return viewer.own;
  }

  private locate(address: number, marks: Marks): void {
    const { current } = this.viewer;
    if (!this.needs.accesses || !marks) return;
    this.viewer.current = { ...current, located: including(current.located, address, marks) };
  }

  private precedeFences(marks: Marks): void {
    const { current } = this.viewer;
    if (!this.needs.fences || !marks) return;
    this.viewer.current = { ...current, nextFence: current.nextFence | marks };
  }

  /** The groups of a new write include those of the write after it. */
  private extendGroups(next: Marks, mark: Marks): void {
    const extended = (marks: Marks): Marks =>
      marks | (marks & next ? mark : 0n) | (marks & (next << 1n) ? mark << 1n : 0n);
    this.history.change({ known: extended, ancestors: extended });
  }

  /** An access precedes the near group of the next write, and the fences before it the far one. */
  private precede(next: Write | undefined, ofAccess: Marks, ofFences: Marks): boolean {
    if (!next || !(ofAccess | ofFences)) return true;
    const [near, far] = [next.mark, next.mark << 1n];
    if (ofAccess & near || ofFences & far) return false;
    this.history.change({
      known: (marks) => marks,
      ancestors: (old) => {
        const marks = old & near ? old | ofAccess : old;
        return marks & far ? marks | ofFences : marks;
      },
    });
    return true;
  }
}
