// What an explanation shows is read back with the input parser, and the arithmetic is redone.

import { expect } from "vitest";
import { UNLIMITED } from "../../../src/lp/budget.js";
import { Linear } from "../../../src/lp/linear.js";
import { Names } from "../../../src/lp/problem.js";
import { parseProblem, parseTerm } from "../../../src/lp/text.js";
import { plain } from "../../../src/report/explain/document.js";
import { renderText } from "../../../src/report/explain/render/text.js";
import { explainSubject, readSubject } from "../../../src/report/explain/subject.js";

export function explain(input, kind = undefined) {
  const explanation = explainSubject(readSubject("test", input, kind, UNLIMITED), UNLIMITED);
  return { ...explanation, text: flat(explanation.blocks) };
}

/** The text with one space wherever there was any. */
export function flat(blocks) {
  return renderText(blocks, { bold: (title) => title }).replace(/\s+/g, " ");
}

export const cellsOf = ({ cells }) => cells.map(plain);

/** A row of `test/lp/systems.ts` in the text form. */
export function written({ coefficients, constant, relation }) {
  const products = coefficients.map((value, variable) => `(${value}) x${variable}`);
  return `${products.join(" + ")} + (${constant}) ${relation} 0`;
}

export function constraintIn(text, names) {
  return parseProblem(text, "shown", names).constraints[0];
}

/** Redoes each column addition. Returns their totals, and the constraints that they start from. */
export function readdedSums(blocks, names = new Names()) {
  return blocks
    .filter((block) => block.total)
    .map(({ rows, total }) => {
      let sum = Linear.ZERO;
      const given = rows.map(cellsOf).map(([, times, original, ...columns]) => {
        const weight = parseTerm(times.replace("×", ""), "shown", names).constant;
        const constraint = constraintIn(original.slice(1, -1), names);
        expect(weight.sign > 0 || constraint.relation === "=").toBe(true);
        const product = constraintIn(columns.join(" "), names).term;
        expect(product.key()).toBe(constraint.term.scale(weight).key());
        sum = sum.add(product);
        return constraint;
      });
      const result = constraintIn(cellsOf(total).slice(3).join(" "), names);
      expect(result.term.key()).toBe(sum.key());
      expect(result.relation === "<").toBe(given.some(({ relation }) => relation === "<"));
      return { given, result };
    });
}
