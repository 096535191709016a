/** A conjunction that holds of a growing set of tuples, and that can change only finitely often. */

import type { Formulas } from "../../logic/builder.js";
import { type Formula, formulaOf, not, sortOf, TRUE } from "../../logic/formula.js";
import { atMost, type Model, valueIn } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { Grid } from "./grid.js";
import type { Regions } from "./regions.js";
import type { Template } from "./templates.js";

/** A bound follows the tuples this often. After that it jumps from threshold to threshold. */
const EXACT_RAISES = 2;
/** A larger modulus is mostly an accident of the first few tuples, and hard on the solver. */
const LARGEST_MODULUS = Rational.of(1024);

interface Bound {
  readonly template: Template;
  value: Rational;
  raises: number;
}

export class Hull {
  private readonly grid: Grid;
  private bounds: Bound[];
  /** The Boolean parameters that have had one value. */
  private constants: [variable: number, value: Rational][];
  private cached: Formula[] | undefined = undefined;

  constructor(
    private readonly formulas: Formulas,
    private readonly regions: Regions,
    templates: readonly Template[],
    first: Model,
  ) {
    const sort = (variable: number): string => sortOf(formulas.nodes[variable]);
    const numbers = new Map([...first].filter(([variable]) => sort(variable) !== "Bool"));
    this.grid = new Grid(numbers, (variable) => sort(variable) === "Int");
    this.constants = [...first].filter(([variable]) => !numbers.has(variable));
    this.bounds = templates.map((template) => ({
      template,
      value: valueIn(first, template.sum),
      raises: 0,
    }));
  }

  add(tuple: Model): void {
    this.cached = undefined;
    this.grid.add(tuple);
    this.constants = this.constants.filter(([variable, value]) =>
      tuple.get(variable)?.equals(value),
    );
    this.bounds = this.bounds.filter((bound) => {
      const { sum, thresholds } = bound.template;
      const value = valueIn(tuple, sum);
      if (value.compare(bound.value) <= 0) return true;
      const raised =
        bound.raises++ < EXACT_RAISES ? value : thresholds.find((each) => each.compare(value) >= 0);
      bound.value = raised ?? value;
      return raised !== undefined;
    });
  }

  conjuncts(): Formula[] {
    this.cached ??= this.describe();
    return this.cached;
  }

  private describe(): Formula[] {
    const { formulas, grid } = this;
    const literals = this.constants.map(([variable, value]) =>
      value.isZero() ? not(formulaOf(variable)) : formulaOf(variable),
    );
    const inequalities = [
      ...grid.equations().flatMap((term) => [atMost(term), atMost(term.negate())]),
      ...grid
        .congruences()
        .filter((term) => term.content().gcd(Rational.ONE).invert().compare(LARGEST_MODULUS) <= 0)
        .map((term) => atMost(term, formulas.floor(term))),
      ...this.bounds.map(({ template, value }) =>
        atMost(grid.reduce(template.sum), Linear.constant(value)),
      ),
    ];
    const atoms = inequalities.map((inequality) => formulas.compare(inequality));
    return this.regions.tidy([...literals, ...atoms]).filter((conjunct) => conjunct !== TRUE);
  }
}
