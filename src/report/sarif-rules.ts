/** What a SARIF viewer says about each kind of result. */

import type { Property } from "../certificate/program/property.js";
import type { Warning } from "./verify-result.js";

export interface Rule {
  readonly title: string;
  readonly description: string;
  readonly help: string;
}

export const RULES: Readonly<Record<Property | Warning["kind"], Rule>> = {
  safety: {
    title: "Failing assertion",
    description: "In some run an assert fails, or reach_error or __VERIFIER_error is called.",
    help: "Follow the run in its order of execution. It shows the inputs, and the places where one thread comes between the steps of another.",
  },
  termination: {
    title: "Endless run",
    description: "Some run goes on for ever.",
    help: "The run ends with one round of the steps that repeat. If a thread only waits for another that is never scheduled, verify with --fair.",
  },
  "no-data-race": {
    title: "Data race",
    description:
      "Two threads access the same memory, one of them writes, the accesses are not both atomic, and nothing orders them.",
    help: "The related location is the other access. Hold the same lock at both, or make the object atomic.",
  },
  "no-deadlock": {
    title: "Deadlock",
    description:
      "Every unfinished thread is blocked, or some threads wait for each other in a cycle of locks and joins.",
    help: "The message says what each thread waits for. Take locks in one order everywhere, and test a condition under its mutex before waiting for it.",
  },
  "memory-safety": {
    title: "Invalid use of memory",
    description: "An access is null, wild, dangling or out of bounds, or a free is invalid.",
    help: "The related locations say where the object was allocated and where it ended. Check the index, and that no thread uses the object after its end.",
  },
  "no-overflow": {
    title: "Signed overflow",
    description: "The result of signed arithmetic does not fit its type.",
    help: "The run shows the operands. Test them before the operation, or use a wider or an unsigned type.",
  },
  "no-undefined": {
    title: "Undefined behaviour",
    description:
      "A run divides by zero, shifts out of range, or misuses a thread, a lock, a key or a barrier.",
    help: "The message names the operation, and the run shows how its operands came about.",
  },
  "no-abort": {
    title: "Abnormal end",
    description: "A run calls abort, or exits with a status other than 0.",
    help: "Follow the run to see which inputs and which order of the threads lead to this end.",
  },
  "assumption-broken": {
    title: "Broken assumption of a proof",
    description:
      "The property holds only of runs without undefined behaviour, and some run has undefined behaviour.",
    help: "Fix the fault that the run shows. Verify with --property all to rule out others.",
  },
  "no-assertion": {
    title: "Nothing to prove",
    description: "Safety holds only because the program has no assertion.",
    help: "Add assertions, check that NDEBUG is not defined, or verify another property.",
  },
  "assertions-unreached": {
    title: "Unreachable assertions",
    description: "Safety holds only because no run gets as far as an assertion.",
    help: "Look for an assumption that cannot be met, an early exit, or a thread that never starts.",
  },
};
