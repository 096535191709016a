/** Removes the relations that need no invariant, by putting their rules where they are called. */

import type { Formulas } from "../../logic/builder.js";
import { FALSE, nodesBeneath, termsOf } from "../../logic/formula.js";
import type { Budget, Task } from "../../lp/budget.js";
import { type DerivedRule, keyOf, normalise, resolve } from "./derived.js";

/** The most nodes that the removal of one relation may copy. */
const MOST_COPIED = 5000;
/** The most nodes in the rules that the first pass inlines. */
const FIRST_LARGEST = 32;

/** A relation with the rules that had it as their head and in their body when it was removed. */
export interface Inlined {
  readonly relation: number;
  readonly definitions: readonly DerivedRule[];
  readonly uses: readonly DerivedRule[];
}

/** The rules that are left, and the relations that went, in order. */
export function* inline(
  formulas: Formulas,
  relations: number,
  given: readonly DerivedRule[],
  budget: Budget,
): Task<{ rules: DerivedRule[]; inlined: Inlined[] }> {
  const index = new RuleIndex(relations);
  for (const rule of given) {
    index.add(normalise(formulas, rule, budget));
    yield;
  }
  const inlined: Inlined[] = [];
  const left = new Set(index.calleesFirst());
  // Small rules go first. To grow one rule along a chain of relations would take quadratic time.
  for (let largest = FIRST_LARGEST, again = true; again; largest *= 2) {
    again = false;
    for (const relation of left) {
      const [definitions, uses] = [[...index.definitions[relation]], [...index.uses[relation]]];
      if (!isWorthInlining(formulas, { relation, definitions, uses })) continue;
      again = true;
      if (sizeOf(formulas, definitions) > largest) continue;
      left.delete(relation);
      inlined.push({ relation, definitions, uses });
      for (const rule of [...definitions, ...uses]) index.remove(rule);
      // The list grows while it is visited.
      const rules = uses.slice();
      for (const rule of rules) {
        const at = rule.body.findIndex((call) => call.relation === relation);
        if (at < 0) index.add(rule);
        for (const definition of at < 0 || rule.constraint === FALSE ? [] : definitions) {
          rules.push(normalise(formulas, resolve(formulas, rule, at, definition), budget));
          yield;
        }
      }
    }
  }
  return { rules: [...index.rules], inlined };
}

/** It is if the relation does not call itself, and there will be no more rules or much more text. */
function isWorthInlining(formulas: Formulas, { relation, definitions, uses }: Inlined): boolean {
  if (uses.some(({ head }) => head?.relation === relation)) return false;
  const counts = uses.map(({ body }) => body.filter((call) => call.relation === relation).length);
  const calls = sum(counts);
  if (calls === 0 || definitions.length === 0) return true;
  if (calls === 1 && definitions.length === 1) return true;
  const resolvents = sum(counts.map((count) => definitions.length ** count));
  if (resolvents > definitions.length + uses.length) return false;
  if (calls > 1 && definitions.some(({ body }) => body.length > 1)) return false;
  const copies = (calls - 1) * sizeOf(formulas, definitions);
  return copies + (definitions.length - 1) * sizeOf(formulas, uses) <= MOST_COPIED;
}

function sizeOf(formulas: Formulas, rules: readonly DerivedRule[]): number {
  return sum(rules.map((rule) => nodesBeneath(formulas, termsOf(rule)).length));
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

class RuleIndex {
  readonly rules = new Set<DerivedRule>();
  readonly definitions: Set<DerivedRule>[];
  readonly uses: Set<DerivedRule>[];

  constructor(relations: number) {
    this.definitions = Array.from({ length: relations }, () => new Set());
    this.uses = Array.from({ length: relations }, () => new Set());
  }

  /** Leaves out a rule that any solution satisfies. */
  add(rule: DerivedRule): void {
    const { head, body, constraint } = rule;
    if (constraint === FALSE || (head && body.map(keyOf).includes(keyOf(head)))) return;
    for (const set of this.setsOf(rule)) set.add(rule);
  }

  remove(rule: DerivedRule): void {
    for (const set of this.setsOf(rule)) set.delete(rule);
  }

  /** All relations, each after those that it calls unless they form a cycle. */
  calleesFirst(): number[] {
    const order: number[] = [];
    const entered = new Set<number>();
    // The complement of a relation says that its callees are done.
    const pending = [...this.definitions.keys()].reverse();
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (next < 0) order.push(~next);
      if (next < 0 || entered.has(next)) continue;
      entered.add(next);
      pending.push(~next);
      for (const { body } of this.definitions[next])
        for (const { relation } of body) pending.push(relation);
    }
    return order;
  }

  private setsOf({ head, body }: DerivedRule): Set<DerivedRule>[] {
    const sets = [this.rules, ...body.map(({ relation }) => this.uses[relation])];
    return head ? [...sets, this.definitions[head.relation]] : sets;
  }
}
