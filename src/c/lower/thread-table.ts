/** The threads of a program, and the variables through which they are started and joined. */

import { Rational } from "../../lp/rational.js";
import type { FunctionSymbol } from "../type/tree.js";
import type { Slot, Store } from "./slots.js";
import { between, exactly, type Referent } from "./values.js";
import { PAGE, type Site, type World } from "./world.js";

export const MOST_THREADS = 255;

/** The values of a status. A thread is `DEADLOCKED` once it has announced that it is stuck. */
export const RUNNING = 1;
export const FINISHED = 2;
export const DEADLOCKED = 3;
const STATUS_NAMES = ["not started", "running", "finished", "deadlocked"];

/** Its address is its `pthread_t`. The copies of a replicated thread have addresses from there on. */
export class ThreadModel implements Referent {
  /** From 1, so that a mutex can hold it. */
  readonly id: number;
  readonly name: string;
  readonly entry: FunctionSymbol;
  readonly creator: ThreadModel | undefined;
  readonly replicated: boolean;
  readonly site: Site;
  readonly address: Rational;
  readonly extent: number;
  /** For a replicated thread, 1 while a copy has been created but has not taken its first step. */
  readonly status: Slot;
  readonly argument: Slot;
  readonly result: Slot;

  constructor(
    table: ThreadTable,
    site: Site,
    entry: FunctionSymbol,
    creator: ThreadModel | undefined,
    replicated: boolean,
  ) {
    const { world, all } = table;
    const namesakes = all.filter((thread) => thread.entry === entry).length;
    const name = namesakes === 0 ? entry.name : `${entry.name}#${namesakes + 1}`;
    this.id = all.length + 1;
    this.name = name;
    this.entry = entry;
    this.creator = creator;
    this.replicated = replicated;
    this.site = site;
    this.extent = replicated ? PAGE * PAGE : 1;
    this.address = world.reserve(this.extent, () => name).address;
    const last = replicated
      ? RUNNING
      : world.options.property === "no-deadlock"
        ? DEADLOCKED
        : FINISHED;
    this.status = world.slot(`${name}.${replicated ? "pending" : "status"}`, between(0, last), {
      role: "status",
      opaque: true,
      initial: exactly(Rational.of(creator ? 0 : RUNNING)),
      describe: replicated ? undefined : (value) => STATUS_NAMES[value.toNumber()],
    });
    this.argument = world.slot(
      `${name}.argument`,
      {},
      { scoped: true, describe: world.describeAddress },
    );
    this.result = world.slot(
      `${name}.result`,
      {},
      { scoped: true, describe: world.describeAddress },
    );
  }
}

export class ThreadTable {
  readonly world: World;
  /** Those met in any pass, `main` first. */
  readonly all: ThreadModel[] = [];
  /** Those created in this pass, each with the store that it inherits. */
  readonly started = new Map<ThreadModel, Store>();
  /** Those that can sleep on a condition variable or a barrier. */
  readonly sleepers = new Set<ThreadModel>();
  /** `main` can end while the others go on. It is translated first, so they all know. */
  mainExits = false;

  constructor(world: World) {
    this.world = world;
  }

  at(site: Site, entry: FunctionSymbol, creator?: ThreadModel, replicated = false): ThreadModel {
    return this.world.at(site, () => {
      const thread = new ThreadModel(this, site, entry, creator, replicated);
      this.all.push(thread);
      // Whoever is stuck looks at the status of every other thread.
      if (creator && this.world.options.property === "no-deadlock") this.world.changed = true;
      return thread;
    });
  }

  readonly describeOwner = (id: Rational): string | undefined =>
    id.isZero() ? "free" : `held by ${this.all[id.toNumber() - 1]?.name}`;
}
