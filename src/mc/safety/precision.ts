import type { Budget } from "../../lp/budget.js";
import type { Variable } from "../../lp/linear.js";
import type { Counters } from "../../program/assertion.js";
import { rangesOf } from "../../program/counters.js";
import type { Program } from "../../program/program.js";
import { SymbolicState } from "../../program/symbolic.js";
import { Paths } from "../abstraction/paths.js";
import { Posts } from "../abstraction/post.js";
import { Predicates } from "../abstraction/predicates.js";
import type { Survey } from "../abstraction/survey.js";

/** Everything that refinement changes: what the abstraction functions can tell apart. */
export class Precision {
  /** Program variables and counters. */
  readonly variableCount: number;
  readonly paths: Paths;
  readonly posts: Posts;
  /** P_i: the predicates of thread i. */
  readonly states: readonly Predicates[];
  /** The transition predicates of thread j. P_{j▷i} is those on variables that P_i mentions. */
  readonly transitions: readonly Predicates[];
  /** At `[i][j]`: the locations of j that i tells apart. It lumps the others together. */
  readonly locations: readonly (readonly Set<number>[])[];

  constructor(
    readonly program: Program,
    readonly survey: Survey,
    readonly counters: Counters,
    readonly budget: Budget,
  ) {
    const { threads, variables } = program;
    this.variableCount = variables.length + counters.count;
    this.paths = new Paths(program, counters);
    this.posts = new Posts(new SymbolicState(rangesOf(program, counters.count)), budget);
    this.states = threads.map(() => new Predicates());
    this.transitions = threads.map(() => new Predicates());
    this.locations = threads.map(() => threads.map(() => new Set()));
  }

  /** The thread that the variable is local to. Counters are shared. */
  ownerOf(variable: Variable): number | undefined {
    return this.program.variables[variable]?.owner;
  }

  /** Whether actor and observer mean the same by it. Two copies of a thread differ in their locals. */
  crosses(variable: Variable, actor: number, observer: number): boolean {
    return actor !== observer || this.ownerOf(variable) !== observer;
  }

  /** Whether thread i has steps of j in its environment. A replicated thread is its own. */
  observes(i: number, j: number): boolean {
    return i !== j || this.program.threads[i].replicated;
  }
}
