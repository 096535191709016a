/** The states that a search has seen, each with the step that first led to it. */

import type { Machine } from "./machine.js";
import { RowTable } from "./rows.js";
import type { Choice, SearchState } from "./state.js";
import type { Zone } from "./zones.js";

/** A new state is compared with this many of the first and of the latest states on its row. */
const COMPARISONS = 4;
const BYTES_PER_STATE = 100;
const NONE = -1;

export class Visited {
  private readonly rows: RowTable;
  /** For each row its one state, or all its states by the ids of their zones. */
  private readonly onRow: (number | { states: number[]; zones: Set<number> })[] = [];
  private readonly rowIds: number[] = [];
  private readonly zones: Zone[] = [];
  private readonly parents: number[] = [];
  private readonly threads: number[] = [];
  private readonly ordinals: number[] = [];
  private readonly depths: number[] = [];

  /** The initial state is state 0. */
  constructor(private readonly machine: Machine) {
    this.rows = new RowTable(machine.layout.width);
    this.add(machine.initial, NONE, 0, 0);
  }

  get size(): number {
    return this.rowIds.length;
  }

  state(id: number): SearchState {
    return { row: this.rows.row(this.rowIds[id]), zone: this.zones[id] };
  }

  /** The thread whose step led to the state. */
  thread(id: number): number {
    return this.threads[id];
  }

  depth(id: number): number {
    return this.depths[id];
  }

  path(id: number): Choice[] {
    const path: Choice[] = [];
    for (let at = id; at !== 0; at = this.parents[at]) {
      path.push({ thread: this.threads[at], ordinal: this.ordinals[at] });
    }
    return path.reverse();
  }

  /** Returns the state's id, or undefined if a state that was seen before includes it. */
  add(state: SearchState, parent: number, thread: number, ordinal: number): number | undefined {
    const held = this.rows.byteLength;
    const rowId = this.rows.intern(state.row);
    this.machine.effort.bytes += this.rows.byteLength - held;
    const id = this.size;
    if (rowId === this.onRow.length) this.onRow.push(id);
    else if (!this.joinRow(rowId, id, state.zone)) return undefined;
    this.rowIds.push(rowId);
    this.zones.push(state.zone);
    this.parents.push(parent);
    this.threads.push(thread);
    this.ordinals.push(ordinal);
    this.depths.push(parent === NONE ? 0 : this.depths[parent] + 1);
    this.machine.effort.bytes += BYTES_PER_STATE;
    return id;
  }

  private joinRow(rowId: number, id: number, zone: Zone): boolean {
    const covers = (other: number): boolean => this.machine.zones.includes(this.zones[other], zone);
    let entry = this.onRow[rowId];
    if (typeof entry === "number") {
      if (covers(entry)) return false;
      entry = { states: [entry], zones: new Set([this.zones[entry].id]) };
      this.onRow[rowId] = entry;
      this.machine.effort.bytes += 4 * BYTES_PER_STATE;
    }
    const { states, zones } = entry;
    if (zones.has(zone.id)) return false;
    zones.add(zone.id);
    if (states.slice(0, COMPARISONS).some(covers) || states.slice(-COMPARISONS).some(covers)) {
      return false;
    }
    states.push(id);
    return true;
  }
}
