import { Formulas } from "../../logic/builder.js";
import { fractionalPart } from "../../logic/eliminate.js";
import { overIntegers } from "../../logic/formula.js";
import type { Linear } from "../../lp/linear.js";

/** A graph in which a lemma keeps its shape when it is said of a call's arguments. */
export class SearchFormulas extends Formulas {
  /** `⌊(x + 3)/2⌋` is `⌊(x + 1)/2⌋ + 1`, so the steps of a loop share a few quotients. */
  override floor(term: Linear): Linear {
    if (!overIntegers(this, term)) return super.floor(term);
    const fraction = fractionalPart(term);
    return term.subtract(fraction).add(super.floor(fraction));
  }

  /** A comparison with a choice stays one atom, which can take part in a Farkas sum. */
  protected override liftChoice(): undefined {
    return undefined;
  }
}
