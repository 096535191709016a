/** The options of a verification, with their defaults. */

import {
  type Claim,
  DATA_MODELS,
  ERROR_CALLS,
  INTEGERS,
  MEMORY_MODELS,
  NO_WEAK_TERMINATION,
} from "../../certificate/program/claim.js";
import {
  ALL,
  listOf,
  namesOf,
  PROPERTIES,
  type Property,
  type PropertyList,
} from "../../certificate/program/property.js";
import { didYouMean } from "../../lp/suggest.js";

export const ENGINES = ["auto", "rely-guarantee", "search"] as const;

/** The first value of each choice is its default. */
export interface SettingsOptions {
  /** One name, or several in a list or with commas between them. */
  readonly property?: PropertyList | "all" | `all,${string}` | readonly (Property | "all")[];
  /** For termination: only the threads that start in this function have to stop. */
  readonly thread?: string;
  /** For termination: only weakly fair runs count. */
  readonly fair?: boolean;
  readonly engine?: "auto" | "rely-guarantee" | "search";
  /** Prefer a modular proof. On by default. */
  readonly modularBias?: boolean;
  readonly integers?: "c" | "math";
  readonly dataModel?: "LP64" | "ILP32";
  /** Sequential consistency, or C11's memory orders as RC11 defines them. */
  readonly memoryModel?: "sc" | "rc11";
  /** As after `-D`: `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly includeFolders?: readonly string[];
  /** What follows the program's name in `argv`. If they are not given, they are inputs. */
  readonly args?: readonly string[];
  /** Functions without a body that are taken to return any value and to change nothing. */
  readonly harmless?: readonly string[];
  /** Calls of the library, such as `malloc`, that may also fail as POSIX allows. */
  readonly mayFail?: readonly string[];
  /** As under `unreach-call.prp`: only these calls violate `safety`, and a failing `assert` aborts. */
  readonly errorCalls?: Claim["errorCalls"];
}

export interface Settings {
  readonly claim: Claim;
  readonly engine: (typeof ENGINES)[number];
  readonly modularBias: boolean;
  /** The names of strategies that are switched off, to measure what they are worth. */
  readonly without?: readonly string[];
}

/** Throws a `TypeError` for a value that is not one of an option's choices. */
export function settingsOf(options: SettingsOptions): Settings {
  const { thread, fair = false, modularBias = true, defines = [], includeFolders = [] } = options;
  const property = propertiesOf(options.property ?? PROPERTIES[0]);
  if (!namesOf(property).includes("termination") && (thread !== undefined || fair)) {
    throw new TypeError("thread and fair only apply to the property termination");
  }
  const integers = choice("integers", options.integers, INTEGERS);
  const dataModel = choice("dataModel", options.dataModel, DATA_MODELS);
  const isWeak = choice("memoryModel", options.memoryModel, MEMORY_MODELS) === "rc11";
  if (isWeak && namesOf(property).includes("termination")) throw new TypeError(NO_WEAK_TERMINATION);
  const memory = isWeak && ({ memoryModel: "rc11" } as const);
  const meaning = { integers, dataModel, ...memory, defines, includeFolders };
  const { args, harmless = [], mayFail = [] } = options;
  const errorCalls = options.errorCalls?.map((name) => choice("errorCalls", name, ERROR_CALLS));
  if (errorCalls?.length === 0) throw new TypeError("errorCalls must name a function");
  return {
    claim: {
      property,
      thread,
      fair,
      ...meaning,
      arguments: args,
      harmless,
      mayFail,
      ...(errorCalls && { errorCalls }),
    },
    engine: choice("engine", options.engine, ENGINES),
    modularBias,
  };
}

/** Each name once, in the order given. Throws a `TypeError` for one that is no property. */
export function propertiesOf(given: string | readonly string[]): PropertyList {
  const names = (Array.isArray(given) ? given.join() : `${given}`).split(",").flatMap((word) => {
    const name = choice("property", word.trim() as Property | "all", [...PROPERTIES, "all"]);
    return name === "all" ? ALL : name;
  });
  return listOf([...new Set(names)]);
}

/** The options that ask for this claim. */
export function optionsOf({ arguments: args, harmless, mayFail, ...rest }: Claim): SettingsOptions {
  return {
    ...rest,
    ...(args && { args }),
    ...(harmless.length > 0 && { harmless }),
    ...(mayFail.length > 0 && { mayFail }),
  };
}

function choice<Choice extends string>(
  name: string,
  value: Choice | undefined,
  choices: readonly Choice[],
): Choice {
  if (value === undefined) return choices[0];
  if (choices.includes(value)) return value;
  throw new TypeError(
    `${name} must be one of ${choices.join(", ")}, not ${value}.${didYouMean(`${value}`, choices)}`,
  );
}
