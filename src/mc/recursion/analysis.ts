/**
 * Finds summaries by abstract interpretation. The calls of a procedure fall into *cases*.
 *
 * How a case returns is worked out when a caller first needs it, for a domain of inputs that is
 * soon widened, so that one answer serves many calls. Which inputs really occur is then passed down
 * from the roots, and is widened only along a recursion.
 */

import {
  inputCount,
  outputCount,
  type Path,
  type Procedure,
  reachableFrom,
} from "../../certificate/recursion/procedure.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import { Simplex } from "../../lp/simplex.js";
import { symbols } from "../../rank/transition.js";
import { Hull } from "./hull.js";
import { largestSmallIn, type Templates, templatesOf } from "./templates.js";
import { type Returns, Walk } from "./walk.js";

/** One case for a procedure; one for each place that calls it; or one for each small argument. */
export type Cases = "merged" | "by caller" | "by value";

/** Without values, it may start on any. */
export interface Root {
  readonly procedure: Procedure;
  readonly values?: readonly Linear[];
}

export interface Case {
  readonly procedure: Procedure;
  /** The inputs for which `results` is complete. */
  readonly domain: Hull;
  /** Over inputs and outputs, for each group of paths that can return. */
  readonly results: ReadonlyMap<Path | boolean, Hull>;
  /** Undefined if no run makes such a call. */
  readonly reached: Reached | undefined;
}

export interface Reached {
  readonly inputs: Hull;
  readonly paths: Set<Path>;
  calls: CallEdge[];
}

/** `guard` and `terms` are over the path's symbols. */
export interface CallEdge {
  readonly to: Case;
  readonly path: Path;
  readonly guard: readonly Constraint[];
  readonly terms: readonly Linear[];
}

interface Entry extends Case {
  readonly results: Map<Path | boolean, Hull>;
  reached: Reached | undefined;
  /** Those whose results rest on this one's. */
  readonly users: Set<Entry>;
  isOpen: boolean;
  isStable: boolean;
  /** It has been asked about while it was open. */
  isRecursive: boolean;
}

const MOST_CASES = 600;
/** With more returning paths than this, those that make calls share a hull, and so do the others. */
const MOST_RESULTS = 4;
/** In how many rounds a bound may rise before it is widened. */
const PATIENCE = { inRecursion: 1, ofDomain: 2, otherwise: 400 };

export class Analysis {
  private readonly entries: Entry[] = [];
  private readonly byKey = new Map<Procedure, Map<Path | string, Entry>>();
  private readonly templates = new Map<Procedure, Templates>();
  private rounds = 0;
  /** Set when a result grows that the inputs found so far may rest on. */
  private isOutdated = true;

  /** Arguments and factors up to this size are taken one by one. */
  readonly largest: number;

  /** `Reached.paths` has only the paths that make a call, and those that `matter`. */
  constructor(
    private readonly roots: readonly Root[],
    private readonly cases: Cases,
    private readonly budget: Budget,
    private readonly matters = (_: Path): boolean => true,
  ) {
    this.largest =
      cases !== "by value"
        ? 0
        : largestSmallIn(reachableFrom(roots.map(({ procedure }) => procedure)));
  }

  /** The cases of the roots come first. Undefined if there are too many. */
  *run(): Task<Case[] | undefined> {
    while (this.isOutdated) {
      this.isOutdated = false;
      for (const entry of this.entries) entry.reached = undefined;
      // Each entry that waits, with those through which its inputs came to grow.
      const queue = new Map<Entry, readonly Entry[]>();
      for (const { procedure, values = symbols(inputCount(procedure)) } of this.roots) {
        const entry = this.entryFor(procedure, "");
        entry.domain.absorb(new Simplex(this.budget), values, 0, 0);
        this.reach(entry).inputs.absorb(new Simplex(this.budget), values, 0, 0);
        queue.set(entry, [entry]);
      }
      for (const [entry, causes] of queue) {
        queue.delete(entry);
        yield* this.passDown(entry, causes, queue);
        if (this.entries.length > MOST_CASES) return undefined;
      }
      for (const entry of this.entries) yield* this.solve(entry);
    }
    return this.entries.length > MOST_CASES ? undefined : this.entries;
  }

  private *passDown(
    entry: Entry,
    causes: readonly Entry[],
    queue: Map<Entry, readonly Entry[]>,
  ): Task<void> {
    const reached = this.reach(entry);
    const { constraints } = reached.inputs;
    const round = yield* this.nextRound();
    reached.calls = [];
    for (const path of entry.procedure.paths) {
      const { end } = path;
      if (!("callee" in end || this.matters(path))) continue;
      const walk = new Walk(path, this.largest, this.budget);
      yield* walk.follow(constraints, this.returnsOn(walk, entry, round), () => {
        reached.paths.add(path);
        if (!("callee" in end)) return [];
        return this.eachCase(walk, entry, end.callee, end.terms, (to) => {
          reached.calls.push({ to, path, guard: [...walk.guard], terms: end.terms });
          const patience = causes.includes(to) ? PATIENCE.inRecursion : PATIENCE.otherwise;
          if (this.reach(to).inputs.absorb(walk.simplex, end.terms, round, patience)) {
            queue.set(to, [...new Set([...causes, to])]);
          }
          return [];
        });
      });
    }
  }

  /** Makes the results complete for the domain, as far as those of open entries are. */
  private *solve(entry: Entry): Task<void> {
    entry.isRecursive ||= entry.isOpen;
    if (entry.isOpen) return;
    entry.isOpen = true;
    const returning = entry.procedure.paths.filter(({ end }) => end.kind === "return");
    while (!entry.isStable && entry.domain.isInhabited && this.entries.length <= MOST_CASES) {
      entry.isStable = true;
      const round = yield* this.nextRound();
      for (const path of returning) {
        const walk = new Walk(path, this.largest, this.budget);
        const group =
          returning.length <= MOST_RESULTS ? path : path.steps.some(({ kind }) => kind === "call");
        yield* walk.follow(entry.domain.constraints, this.returnsOn(walk, entry, round), () => {
          this.addResult(walk, entry, group, round);
          return [];
        });
      }
    }
    entry.isOpen = false;
  }

  private addResult(
    { simplex, path }: Walk,
    entry: Entry,
    group: Path | boolean,
    round: number,
  ): void {
    const { procedure, results, users } = entry;
    const inputs = inputCount(procedure);
    const size = inputs + outputCount(procedure);
    const hull =
      results.get(group) ??
      new Hull(size, inputs, this.templatesOf(procedure).ensures, this.budget);
    results.set(group, hull);
    const patience = entry.isRecursive ? PATIENCE.inRecursion : PATIENCE.otherwise;
    if (!hull.absorb(simplex, [...symbols(inputs), ...path.end.terms], round, patience)) return;
    this.isOutdated ||= users.size > 0;
    const unsettled = new Set(users);
    for (const user of unsettled) {
      user.isStable = false;
      for (const other of user.users) unsettled.add(other);
    }
  }

  private returnsOn(walk: Walk, caller: Entry, round: number): Returns {
    return (callee, terms, then) =>
      this.eachCase(walk, caller, callee, terms, (target) => {
        // With so many cases, each had better be solved just once, whatever its other inputs are.
        const isFree = (input: number): boolean =>
          this.cases === "by value" && !this.templatesOf(callee).tested.includes(input);
        const inputs = symbols(inputCount(callee), walk.path.symbols).map((free, input) =>
          isFree(input) ? free : terms[input],
        );
        const patience = target.isOpen ? PATIENCE.inRecursion : PATIENCE.ofDomain;
        if (target.domain.absorb(walk.simplex, inputs, round, patience)) target.isStable = false;
        return this.eachResult(caller, target, then);
      });
  }

  private *eachResult(caller: Entry, target: Entry, then: Parameters<Returns>[2]): Task<void> {
    yield* this.solve(target);
    target.users.add(caller);
    for (const { constraints } of [...target.results.values()]) yield* then(constraints);
  }

  /** Calls `then` with each case that the arguments can fall into. */
  private eachCase(
    walk: Walk,
    caller: Case,
    callee: Procedure,
    terms: readonly Linear[],
    then: (target: Entry) => Iterable<void>,
  ): Task<void> {
    const tested = this.cases === "by value" ? this.templatesOf(callee).tested : [];
    // A thread is always known by the place that starts it, which says which function it runs.
    const place = caller.procedure.paths.find(
      ({ end }) =>
        "callee" in end &&
        (end.kind === "spawn" || this.cases === "by caller") &&
        end.callee === callee &&
        end.terms.every((term, index) => term.equals(terms[index])),
    );
    return walk.eachValue(
      tested.map((input) => terms[input]),
      (values) => then(this.entryFor(callee, place ?? values.join())),
    );
  }

  private *nextRound(): Task<number> {
    if (this.rounds % 4 === 3) yield;
    return ++this.rounds;
  }

  private reach(entry: Entry): Reached {
    entry.reached ??= { inputs: this.hullOfInputs(entry.procedure), paths: new Set(), calls: [] };
    return entry.reached;
  }

  private entryFor(procedure: Procedure, key: Path | string): Entry {
    const byKey = this.byKey.get(procedure) ?? new Map<Path | string, Entry>();
    this.byKey.set(procedure, byKey);
    const known = byKey.get(key);
    if (known) return known;
    const entry: Entry = {
      procedure,
      domain: this.hullOfInputs(procedure),
      results: new Map(),
      reached: undefined,
      users: new Set(),
      isOpen: false,
      isStable: false,
      isRecursive: false,
    };
    byKey.set(key, entry);
    this.entries.push(entry);
    return entry;
  }

  private hullOfInputs(procedure: Procedure): Hull {
    const size = inputCount(procedure);
    return new Hull(size, size, this.templatesOf(procedure).requires, this.budget);
  }

  private templatesOf(procedure: Procedure): Templates {
    const templates = this.templates.get(procedure) ?? templatesOf(procedure);
    this.templates.set(procedure, templates);
    return templates;
  }
}
