/** The result of `verify`. It is plain data: `--json` prints it, and every other report reads it. */

import type { PropertyList } from "../certificate/program/property.js";

export interface VerifyResult {
  readonly file: string;
  /** With `results`, their names with commas between them. */
  readonly property: PropertyList;
  readonly verdict: "holds" | "violated" | "unknown";
  /** The engine that answered. For `unknown`, the one that was asked for. */
  readonly engine: "auto" | "rely-guarantee" | "search";
  /** For `holds`: no part of the proof speaks of the local state of two threads. */
  readonly modular?: boolean;
  /** What the verdict takes for granted, as sentences. */
  readonly assumptions: readonly string[];
  /** For `violated`: what goes wrong, and where. */
  readonly violation?: Violation;
  /** For `violated`: the interleaving, from the start of `main`, up to `cycle` if there is one. */
  readonly trace?: readonly TraceStep[];
  /** For termination: one round of the steps that repeat. For `unknown`, that might repeat. */
  readonly cycle?: readonly TraceStep[];
  /** With `cycle`, for `violated`: from a state that meets any of these, a round leads to another. */
  readonly recurrentSet?: readonly string[];
  /** For a proof of termination, or one by the summaries of functions: its rule. */
  readonly rule?: "Ranking" | "ThreadTerm" | "ProgTerm" | "Summaries";
  /** With `rule`, for termination: the ranking functions and where they apply, for people to read. */
  readonly ranking?: readonly string[];
  /** For `holds`, if it was asked for: the proof in the source's names, for people to read. */
  readonly proof?: readonly ProofSection[];
  /** For `unknown`: why. */
  readonly reason?: string;
  /** For `unknown`: what was covered, what is in the way, and what to try. */
  readonly hints?: readonly string[];
  /** For `holds`: reasons why the proof may be worth less than it seems. */
  readonly warnings?: readonly Warning[];
  /** For several properties: the result for each. `verdict` is then the most serious of theirs. */
  readonly results?: readonly VerifyResult[];
  /** `seconds`, and counts of what the engines did. Which counts there are may change. */
  readonly stats: Readonly<Record<string, number>>;
}

/** A statement that a thread is at. */
export interface Site {
  readonly thread: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly statement: string;
}

export interface TraceStep extends Site {
  /** The shared variables and the inputs that the statement read, with their values. */
  readonly reads: readonly NamedValue[];
  /** The variables that it wrote, with their new values. */
  readonly changes: readonly NamedValue[];
  /** How many steps of a long loop are left out after this one. */
  readonly omitted?: number;
}

export interface NamedValue {
  readonly variable: string;
  /** A whole number of any size, or a name such as `&box` or `free`. */
  readonly value: string;
  /** For a read under `rc11` that does not see the last write: the one that it sees. */
  readonly staleFrom?: string;
}

export interface Violation {
  readonly kind:
    | "assertion"
    | "data-race"
    | "deadlock"
    | "non-termination"
    | "memory"
    | "overflow"
    | "undefined"
    | "abort";
  /** The statement that fails, both accesses of a race, or every thread that waits in a deadlock. */
  readonly sites: readonly ViolationSite[];
  /** For `memory`: where the object was allocated, and where it was freed or ended. */
  readonly related?: readonly ViolationSite[];
}

export interface ViolationSite extends Site {
  readonly message: string;
  /** The open calls, innermost first. */
  readonly stack?: readonly Call[];
  /** The locks that the thread holds. */
  readonly locks?: readonly string[];
}

/** A function, and the place that it has got to. */
export interface Call {
  readonly function: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Warning {
  readonly kind: "assumption-broken" | "no-assertion" | "assertions-unreached";
  readonly message: string;
  /** For `assumption-broken`: a run that has been replayed, and what goes wrong in it. */
  readonly violation?: Violation;
  readonly trace?: readonly TraceStep[];
}

export interface ProofSection {
  readonly title: string;
  readonly lines: readonly string[];
}

/** In a run over several files, the entry of one that could not be verified. */
export interface FileError {
  readonly file: string;
  readonly error: string;
}
