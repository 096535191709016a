/** Every interleaving of a tree, by brute force: no reduction, no abstraction, no solver. */

import { type Arc, components } from "../../rank/components.js";
import { compile } from "./compile.js";
import { deadlocks, type Move } from "./deadlocks.js";
import { type Access, everyChoice, FINISHED, initialState, type State, Step } from "./machine.js";
import type { Check, ProgramTree } from "./syntax.js";

export interface Behaviour {
  /** Each combination of values that a check can see, those that take the most steps last. */
  readonly observations: readonly { readonly check: Check; readonly values: readonly number[] }[];
  /** An assertion other than a check can fail. */
  readonly fails: boolean;
  /** An assumption can be false, which ends the run. */
  readonly assumes: boolean;
  readonly races: boolean;
  readonly deadlocks: boolean | "unclear";
  readonly diverges: boolean;
  readonly divergesFairly: boolean;
  /** Some inputs or numbers of threads were left untried, so there may be more than was found. */
  readonly sampled: boolean;
}

interface Edge extends Arc {
  readonly thread: number;
}

/** Undefined if the program has more states than that, or a step with undefined behaviour. */
export function explore(tree: ProgramTree, maxStates: number): Behaviour | undefined {
  const code = compile(tree);
  const states = [initialState(tree.permits)];
  const numbers = new Map([[keyOf(states[0]), 0]]);
  const edges: Edge[] = [];
  const enabled: number[][] = [];
  const moves: Move[][] = [];
  const seen = new Observations();
  const found = { fails: false, assumes: false, races: false, sampled: false };
  for (const [from, state] of states.entries()) {
    const running = state.threads.flatMap(({ counter }, thread) =>
      counter === FINISHED ? [] : [thread],
    );
    const all = running.flatMap((thread) =>
      everyChoice((choose) => new Step(state, thread, choose).run(code)),
    );
    const steps = all.filter(({ stop }) => stop !== "blocked");
    const targets = new Map<Step, number>();
    enabled.push(steps.filter(({ spurious }) => !spurious).map(({ thread }) => thread));
    found.races ||= steps.some((one) => steps.some((other) => race(one, other)));
    for (const step of steps) {
      if (step.stop === "undefined" || states.length > maxStates) return undefined;
      found.fails ||= step.stop === "failed";
      found.assumes ||= step.stop === "assumed";
      found.sampled ||= step.sampled;
      for (const { check, values } of step.observations) seen.add(check, values);
      if (step.stop) continue;
      const key = keyOf(step.state);
      const to = numbers.get(key) ?? states.push(step.state) - 1;
      numbers.set(key, to);
      edges.push({ from, to, thread: step.thread });
      targets.set(step, to);
    }
    moves.push(
      all.map((step) => {
        const changesMemory = step.state.memory.some((value, at) => value !== state.memory[at]);
        return { step, to: targets.get(step), changesMemory };
      }),
    );
  }
  return {
    ...found,
    deadlocks: deadlocks(moves),
    ...divergence(edges, enabled),
    observations: seen.list,
  };
}

class Observations {
  readonly list: { check: Check; values: number[] }[] = [];
  private readonly known = new Map<Check, Set<string>>();

  add(check: Check, values: number[]): void {
    const keys = this.known.get(check) ?? new Set();
    if (!keys.has(values.join())) this.list.push({ check, values });
    this.known.set(check, keys.add(values.join()));
  }
}

function keyOf({ memory, threads }: State): string {
  const parts = threads.map(
    ({ counter, stack, locals, waitsFor, reading = 0 }) =>
      `${counter}${waitsFor[0]}${reading};${stack};${locals}`,
  );
  return `${memory}|${parts.join("|")}`;
}

function race(one: Step, other: Step): boolean {
  const conflict = (mine: Access, theirs: Access): boolean =>
    mine.location === theirs.location &&
    (mine.writes || theirs.writes) &&
    !(mine.atomic && theirs.atomic);
  return (
    one.thread < other.thread &&
    one.accesses.some((mine) => other.accesses.some((theirs) => conflict(mine, theirs)))
  );
}

/** A run can go round a whole component. It is fair if each thread moves or is disabled on the way. */
function divergence(
  edges: readonly Edge[],
  enabled: readonly (readonly number[])[],
): Pick<Behaviour, "diverges" | "divergesFairly"> {
  const parts = components([0], edges).map((members) => ({ members, movers: new Set<number>() }));
  const partOf = new Map(
    parts.flatMap((part) => part.members.map((state) => [state, part] as const)),
  );
  for (const { from, to, thread } of edges) {
    if (partOf.get(from) === partOf.get(to)) partOf.get(from)?.movers.add(thread);
  }
  const cyclic = parts.filter(({ movers }) => movers.size > 0);
  const divergesFairly = cyclic.some(({ members, movers }) =>
    enabled[members[0]].every(
      (thread) => movers.has(thread) || members.some((state) => !enabled[state].includes(thread)),
    ),
  );
  return { diverges: cyclic.length > 0, divergesFairly };
}
