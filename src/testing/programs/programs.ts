/** Random C programs with the verdict that a verifier has to give. */

import type fc from "fast-check";
import {
  agrees,
  checkTestOptions,
  type PropertyOptions,
  propertyOf,
  shownAs,
  sizeOption,
} from "../answers.js";
import { type Dice, trees } from "../trees.js";
import { type Behaviour, explore } from "./explore.js";
import { FEATURES, type Feature } from "./features.js";
import { drawProgram } from "./generate.js";
import { printProgram } from "./print.js";
import { type Check, type ProgramTree, SORTS } from "./syntax.js";

export type Property = "safety" | "termination" | "no-data-race" | "no-deadlock";

export interface ProgramOptions {
  /** By default `safety`. */
  readonly property?: Property;
  /** For termination: only weakly fair runs count. */
  readonly fair?: boolean;
  /** What the programs may use besides threads, `int` variables and `if`. By default everything. */
  readonly features?: readonly Feature[];
  /** Also programs that take any `int` as input or start any number of threads. */
  readonly unbounded?: boolean;
  /** No program has more states than this. By default 1,000. */
  readonly maxStates?: number;
}

export interface ProgramCase {
  readonly source: string;
  readonly property: Property;
  readonly fair: boolean;
  /** `unknown` is for an unbounded program in which no sample showed a violation. */
  readonly expected: "holds" | "violated" | "unknown";
}

/** The answer `unknown` passes, unless the property is told otherwise. */
export type Verifier = (program: Omit<ProgramCase, "expected">) => Verdict | Promise<Verdict>;

type Verdict = { readonly verdict: "holds" | "violated" | "unknown" };

interface Recipe {
  readonly tree: ProgramTree;
  /** For safety: which observation the checks leave out, counted from the last. 0 is none. */
  readonly omitted: number;
}

const LOCKS: readonly Feature[] = ["mutexes", "spin locks", "read-write locks", "semaphores"];

const SUITED: Record<Property, readonly Feature[]> = {
  safety: FEATURES,
  termination: ["while loops"],
  "no-data-race": [...LOCKS, "atomic blocks", "atomics"],
  "no-deadlock": [...LOCKS, "condition variables", "barriers", "while loops"],
};

const MAX_OBSERVATIONS = 30;
/** How often to draw again in order to get as many programs of one verdict as of the other. */
const ATTEMPTS_AT_BALANCE = 4;

export function programs(options: ProgramOptions = {}): fc.Arbitrary<ProgramCase> {
  checkTestOptions(options);
  const { property = "safety", features = FEATURES, unbounded = false } = options;
  const maxStates = sizeOption("maxStates", options.maxStates, 1000, 100);
  if (!Object.hasOwn(SUITED, property)) throw new TypeError(`there is no property ${property}`);
  if (options.fair && property !== "termination") {
    throw new TypeError("fair only applies to the property termination");
  }
  const stranger = features.find((feature) => !FEATURES.includes(feature));
  if (stranger !== undefined)
    throw new TypeError(`${stranger} is not among: ${FEATURES.join(", ")}`);
  const built = new WeakMap<Recipe, ProgramCase | undefined>();
  const caseOf = (recipe: Recipe): ProgramCase | undefined => {
    if (!built.has(recipe)) built.set(recipe, build(recipe, { ...options, maxStates }));
    return built.get(recipe);
  };
  const draw = (dice: Dice): Recipe => {
    const violated = dice.chance(50);
    const omitted = violated ? dice.pick([1, 1, 2, dice.between(1, MAX_OBSERVATIONS)]) : 0;
    for (let attempt = 1; ; attempt++) {
      const recipe = { tree: drawProgram(dice, drawFeatures(dice, options), unbounded), omitted };
      const isWanted = (caseOf(recipe)?.expected === "violated") === violated;
      if (isWanted || attempt === ATTEMPTS_AT_BALANCE) return recipe;
    }
  };
  return trees(draw, SORTS)
    .map(caseOf)
    .filter((each) => each !== undefined);
}

/** A few for each program, so that none is drowned by the others. One suits the question. */
function drawFeatures(dice: Dice, options: ProgramOptions): Set<Feature> {
  const { property = "safety", features = FEATURES, unbounded } = options;
  const oneOf = (some: readonly Feature[]): Feature[] => {
    const allowed = some.filter((feature) => features.includes(feature));
    return allowed.length > 0 ? [dice.pick(allowed)] : [];
  };
  return new Set([
    ...dice.several(1, 4, () => oneOf(FEATURES)).flat(),
    ...oneOf(SUITED[property]),
    ...oneOf(unbounded ? ["inputs", "creation in loops"] : []),
  ]);
}

function build(
  { tree, omitted }: Recipe,
  options: ProgramOptions & { maxStates: number },
): ProgramCase | undefined {
  const { property = "safety", fair = false, maxStates } = options;
  const behaviour = explore(tree, maxStates);
  if (!behaviour || behaviour.observations.length > MAX_OBSERVATIONS) return undefined;
  // Whether a false assumption ends the run or stops its thread matters to fairness alone.
  if (fair && behaviour.assumes) return undefined;
  if (property === "no-deadlock" && behaviour.deadlocks === "unclear") return undefined;
  const { observations, sampled } = behaviour;
  const omits = property === "safety" && omitted > 0 && observations.length > 0;
  const kept = omits
    ? observations.toSpliced(-1 - ((omitted - 1) % observations.length), 1)
    : observations;
  const allowed = (check: Check): (readonly number[])[] =>
    kept.filter((each) => each.check === check).map(({ values }) => values);
  const source = printProgram(tree, allowed);
  const violated = omits || violates(behaviour, property, fair);
  const expected = violated ? "violated" : sampled ? "unknown" : "holds";
  return shownAs(
    { source, property, fair, expected },
    () => `\n// ${fair ? "fair " : ""}${property}: ${expected}\n${source}`,
  );
}

function violates(behaviour: Behaviour, property: Property, fair: boolean): boolean {
  switch (property) {
    case "safety":
      return behaviour.fails;
    case "termination":
      return fair ? behaviour.divergesFairly : behaviour.diverges;
    case "no-data-race":
      return behaviour.races;
    case "no-deadlock":
      return behaviour.deadlocks === true;
  }
}

/** The verifier gives each program the verdict that all its interleavings give. */
export function verifiesPrograms(
  verifier: Verifier,
  options: ProgramOptions & PropertyOptions = {},
): fc.IAsyncProperty<[ProgramCase]> {
  return propertyOf(programs(options), verifier, ({ verdict }, { expected }) => {
    if (expected !== "unknown") agrees(verdict, expected, options);
  });
}
