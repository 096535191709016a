/** Shortens a disjunction for reading, without changing which integer states it stands for. */

/** A conjunct as text. `negation` is the text that its opposite would have. */
export interface Literal {
  readonly text: string;
  readonly negation?: string | undefined;
}

/** Larger disjunctions are not read by people, and are left as they are. */
const MAX_DISJUNCTS = 200;

/** Uses `(a ∧ b) ∨ (a ∧ c ∧ ¬b) = (a ∧ b) ∨ (a ∧ c)` and `a ∨ (a ∧ b) = a` while they apply. */
export function simplified(given: readonly (readonly Literal[])[]): (readonly Literal[])[] {
  const disjuncts = [...given];
  for (let changed = given.length <= MAX_DISJUNCTS; changed; ) {
    changed = false;
    for (let index = disjuncts.length - 1; index >= 0; index--) {
      for (const [other, disjunct] of disjuncts.entries()) {
        const present = disjuncts[index];
        const extra = disjunct.filter(({ text }) => present.every((each) => each.text !== text));
        if (other === index || extra.length > 1) continue;
        if (extra.length === 0) {
          disjuncts.splice(index, 1);
          changed = true;
          break;
        }
        const { negation } = extra[0];
        if (disjunct.some(({ text }) => text === negation)) continue;
        disjuncts[index] = present.filter(({ text }) => text !== negation);
        changed ||= disjuncts[index].length < present.length;
      }
    }
  }
  return disjuncts;
}

export function conjunction(literals: readonly Literal[]): string {
  return literals.map(({ text }) => text).join(" ∧ ") || "true";
}
