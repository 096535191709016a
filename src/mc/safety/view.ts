/** α_{j▷i}: how the steps of thread j look to thread i. */

import { type Constraint, constraintKey, substitute, tighten } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { EnvironmentTransition, Whereabouts } from "../../program/assertion.js";
import { type Box, Domain } from "../abstraction/domain.js";
import { type Path, targetOf } from "../abstraction/paths.js";
import type { Precision } from "./precision.js";

/** The class of all locations that the observer does not tell apart. */
export const ELSEWHERE = -1;

/**
 * What a path does to the variables that the observer tracks. It is read off the path and costs no
 * predicate: frame conditions, guards and assignments never have to be learned.
 */
export interface Outline extends EnvironmentTransition {
  readonly fromClass: number;
  readonly toClass: number;
}

export class View {
  private readonly domain: Domain;
  private readonly distinguished: ReadonlySet<number>;
  private readonly elsewhere: Whereabouts;
  private readonly byPath = new Map<Path, Outline | undefined>();
  private readonly byKey = new Map<string, Outline>();

  constructor(
    private readonly precision: Precision,
    private readonly actor: number,
    private readonly observer: number,
    private readonly tracked: ReadonlySet<Variable>,
  ) {
    const isSeen = (variable: Variable): boolean => this.sees(variable % precision.variableCount);
    const { families } = precision.transitions[actor];
    this.domain = new Domain(families.filter(({ term }) => term.variables.every(isSeen)));
    this.distinguished = new Set(precision.locations[observer][actor]);
    const all = [...precision.program.threads[actor].locations.keys()];
    const others = all.filter((location) => !this.distinguished.has(location));
    this.elsewhere = others.length < all.length ? others : undefined;
  }

  classOf(location: number): number {
    return this.distinguished.has(location) ? location : ELSEWHERE;
  }

  whereabouts(locationClass: number): Whereabouts {
    return locationClass === ELSEWHERE ? this.elsewhere : locationClass;
  }

  /** One object for all paths that look alike. Undefined if the path cannot be noticed. */
  outline(path: Path): Outline | undefined {
    if (!this.byPath.has(path)) this.byPath.set(path, this.draw(path));
    return this.byPath.get(path);
  }

  /** The transition predicates that hold of the step that the symbolic state has just taken. */
  abstract(before: (variable: Variable) => Linear): Box[] {
    const { posts, variableCount } = this.precision;
    const either = (variable: Variable): Linear =>
      variable < variableCount ? before(variable) : posts.state.value(variable - variableCount);
    return posts.boxes(this.domain, (term) => term.substitute(either));
  }

  /** The outline together with the predicates that hold. */
  transition(outline: Outline, box: Box): EnvironmentTransition {
    const count = this.precision.variableCount;
    const { thread, from, to, counter, changes } = outline;
    const simplest = (variable: Variable): Linear => {
      if (variable < count) return Linear.variable(variable);
      const change = changes.find((each) => each.variable === variable - count);
      return change?.value ?? Linear.variable(change ? variable : variable - count);
    };
    const constraints = new Map<string, Constraint>();
    for (const each of [...outline.constraints, ...this.domain.constraints(box)]) {
      const constraint = tighten(substitute(each, simplest));
      if (!constraint.term.isConstant()) constraints.set(constraintKey(constraint), constraint);
    }
    return { thread, from, to, counter, changes, constraints: [...constraints.values()] };
  }

  private sees(variable: Variable): boolean {
    return (
      this.tracked.has(variable) && this.precision.crosses(variable, this.actor, this.observer)
    );
  }

  private draw(path: Path): Outline | undefined {
    const isSeen = ({ variables }: Linear): boolean => variables.every((each) => this.sees(each));
    const changes = [...path.updates]
      .filter(([variable]) => this.sees(variable))
      .map(([variable, value]) => ({ variable, value: isSeen(value) ? value : undefined }));
    const stays = this.elsewhere === undefined || path.from === targetOf(path);
    if (changes.length === 0 && stays) return undefined;
    const [fromClass, toClass] = [this.classOf(path.from), this.classOf(targetOf(path))];
    const counter = this.precision.counters.at[this.actor][path.from];
    const constraints = path.guards.filter(({ term }) => isSeen(term));
    const key = [
      [fromClass, toClass, counter],
      changes.map(({ variable, value }) => `${variable}=${value?.key()}`),
      constraints.map(constraintKey),
    ].join(";");
    const [from, to] = [this.whereabouts(fromClass), this.whereabouts(toClass)];
    const outline = {
      thread: this.actor,
      from,
      to,
      counter,
      changes,
      constraints,
      fromClass,
      toClass,
    };
    if (!this.byKey.has(key)) this.byKey.set(key, outline);
    return this.byKey.get(key);
  }
}
