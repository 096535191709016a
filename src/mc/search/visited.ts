/** The states that a search has seen, each with the step that first led to it. */

import { IntList } from "./int-list.js";
import type { Machine } from "./machine.js";
import { RowTable } from "./rows.js";
import type { Choice, SearchState } from "./state.js";
import type { Zone } from "./zones.js";

/** A new zone is compared with this many of the first and of the latest zones on its row. */
const COMPARISONS = 4;
/** For a state's fields, and for its place in the search's lists of what is left to do. */
const BYTES_PER_STATE = 70;
const BYTES_PER_SHARED_ROW = 400;

/** The fields of a state. */
const [ROW, ZONE, PARENT, THREAD, ORDINAL, DEPTH, FIELDS] = Array(7).keys();

export class Visited {
  private readonly rows: RowTable;
  private readonly fields = new IntList();
  /** For each row, the first state that has it. */
  private readonly firstOnRow = new IntList();
  /** For a row that several states have: their zones, and all zones known to lie in one of them. */
  private readonly sharedRows = new Map<number, { kept: Zone[]; covered: Set<Zone> }>();

  /** The initial state is state 0. */
  constructor(private readonly machine: Machine) {
    this.rows = new RowTable(machine.layout.width);
    this.add(machine.initial, 0, 0, 0);
  }

  get size(): number {
    return this.fields.length / FIELDS;
  }

  state(id: number): SearchState {
    return { row: this.rows.row(this.field(id, ROW)), zone: this.zone(id) };
  }

  /** The thread whose step led to the state. */
  thread(id: number): number {
    return this.field(id, THREAD);
  }

  depth(id: number): number {
    return this.field(id, DEPTH);
  }

  path(id: number): Choice[] {
    const path: Choice[] = [];
    for (let at = id; at !== 0; at = this.field(at, PARENT)) {
      path.push({ thread: this.thread(at), ordinal: this.field(at, ORDINAL) });
    }
    return path.reverse();
  }

  /** Returns the state's id, or undefined if a state that was seen before includes it. */
  add(state: SearchState, parent: number, thread: number, ordinal: number): number | undefined {
    const { rows, fields, size: id } = this;
    const held = rows.byteLength;
    const row = rows.intern(state.row);
    this.machine.effort.bytes += rows.byteLength - held;
    if (row === this.firstOnRow.length) this.firstOnRow.push(id);
    else if (!this.joinRow(row, state.zone)) return undefined;
    fields.push(row);
    fields.push(state.zone.id);
    fields.push(parent);
    fields.push(thread);
    fields.push(ordinal);
    fields.push(id === 0 ? 0 : this.depth(parent) + 1);
    this.machine.effort.bytes += BYTES_PER_STATE;
    return id;
  }

  private field(id: number, field: number): number {
    return this.fields.at(id * FIELDS + field);
  }

  private zone(id: number): Zone {
    return this.machine.zones.withId(this.field(id, ZONE));
  }

  /** Adds a zone to a known row, unless one of the row's zones includes it. */
  private joinRow(row: number, zone: Zone): boolean {
    const { zones, effort } = this.machine;
    const first = this.zone(this.firstOnRow.at(row));
    if (zones.includes(first, zone)) return false;
    let shared = this.sharedRows.get(row);
    if (!shared) {
      shared = { kept: [first], covered: new Set() };
      this.sharedRows.set(row, shared);
      effort.bytes += BYTES_PER_SHARED_ROW;
    }
    const { kept, covered } = shared;
    if (covered.has(zone)) return false;
    covered.add(zone);
    effort.bytes += BYTES_PER_STATE;
    const compared = [...kept.slice(0, COMPARISONS), ...kept.slice(-COMPARISONS)];
    if (compared.some((other) => zones.includes(other, zone))) return false;
    kept.push(zone);
    return true;
  }
}
