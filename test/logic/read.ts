import { ExpressionReader } from "../../src/formats/smtlib/expression.js";
import { readFormula } from "../../src/formats/smtlib/terms.js";
import { Formulas } from "../../src/logic/builder.js";
import { Valuation } from "../../src/logic/formula.js";
import { variableOf } from "../../src/logic/substitute.js";
import { UNLIMITED } from "../../src/lp/budget.js";
import { Rational } from "../../src/lp/rational.js";

/** A graph with these integer and Boolean variables, and ways between it and the tests' points. */
export function graphWith(numbers, booleans, graph = new Formulas()) {
  const sorts = [
    ...numbers.map((name) => [name, "Int"]),
    ...booleans.map((name) => [name, "Bool"]),
  ];
  const bindings = new Map(
    sorts.map(([name, sort]) => [name, { sort, term: graph.variable(sort) }]),
  );
  const context = { formulas: graph, budget: UNLIMITED, lookUp: () => undefined };
  const term = (name) => bindings.get(name).term;
  return {
    graph,
    term,
    read: (text) => readFormula(new ExpressionReader("test", text).next(), context, bindings),
    valuationAt: (point) =>
      new Valuation(
        graph,
        new Map(sorts.map(([name]) => [variableOf(term(name)), Rational.of(Number(point[name]))])),
      ),
  };
}
