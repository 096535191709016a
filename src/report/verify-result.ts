/** The result of `verify`. It is plain data: `--json` prints it, and every other report reads it. */

import type { Property } from "../certificate/program/claim.js";

export interface VerifyResult {
  readonly file: string;
  readonly property: Property;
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
  /** For a proof of termination: its rule. */
  readonly rule?: "Ranking" | "ThreadTerm" | "ProgTerm";
  /** With `rule`: the ranking functions and where they apply, for people to read. */
  readonly ranking?: readonly string[];
  /** For `holds`, if it was asked for: the proof in the source's names, for people to read. */
  readonly proof?: readonly ProofSection[];
  /** For `unknown`: why. */
  readonly reason?: string;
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
  /** The shared variables that the statement read, with their values. */
  readonly reads: readonly NamedValue[];
  /** The variables that it wrote, with their new values. */
  readonly changes: readonly NamedValue[];
}

export interface NamedValue {
  readonly variable: string;
  /** A whole number of any size, or a name such as `&box` or `free`. */
  readonly value: string;
}

export interface Violation {
  readonly kind: "assertion" | "data-race" | "deadlock" | "non-termination";
  /** The failing assertion, both accesses of a race, or every thread that waits in a deadlock. */
  readonly sites: readonly (Site & { readonly message: string })[];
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
