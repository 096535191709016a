/** A field for each constraint's multiplier, and the sum that they make. All of it is exact. */

import { type Constraint, isContradiction, weightedSum } from "../../src/lp/constraint.js";
import type { Naming } from "../../src/lp/format.js";
import { InputError } from "../../src/lp/input-error.js";
import { Names } from "../../src/lp/problem.js";
import { Rational } from "../../src/lp/rational.js";
import { parseTerm } from "../../src/lp/text.js";
import { listed, math, type Text, text } from "../../src/report/explain/document.js";
import { againstZero, readable } from "../../src/report/explain/formula.js";
import { columnAddition, type Summand } from "../../src/report/explain/sum.js";
import { button, type Child, fill, html } from "../dom.js";
import { drawBlocks, drawText } from "../draw/blocks.js";
import type { Plane } from "../draw/plane.js";
import type { FarkasLesson } from "../lessons/farkas.js";

export function multipliers(
  { names, labels, weights, feasible }: FarkasLesson,
  constraints: readonly Constraint[],
  plane: Plane | undefined,
): Child {
  const nameOf: Naming = (variable) => names[variable];
  const fields = labels.map((label) =>
    html("input", {
      value: "1",
      size: 3,
      "aria-label": `Multiplier of ${label}`,
      autocomplete: "off",
    }),
  );
  const [addition, figure] = [html("div", {}), html("figure", {})];
  const remark = html("p", { role: "status" });
  function update(): void {
    const read = fields.map((field, index) => weightIn(field.value, constraints[index]));
    for (const [index, field] of fields.entries()) {
      field.ariaInvalid = `${typeof read[index] === "string"}`;
    }
    const summands = read.map((weight, index): Summand => {
      const usable = typeof weight === "string" ? Rational.ZERO : weight;
      return { constraint: constraints[index], weight: usable, label: labels[index] };
    });
    const fault = read.find((weight) => typeof weight === "string");
    remark.className = `remark ${fault ? "bad" : isContradiction(summands) ? "good" : ""}`;
    fill(remark, fault ?? drawText(judge(summands, nameOf, !feasible)));
    fill(addition, drawBlocks([columnAddition(summands, nameOf)]));
    if (plane) fill(figure, picture(plane, names, summands));
  }
  for (const field of fields) field.addEventListener("input", update);
  const reveal = (): void => {
    for (const [index, field] of fields.entries()) field.value = weights?.[index] ?? "1";
    update();
  };
  update();
  const controls = html(
    "div",
    { class: "controls" },
    fields.map((field, index) => html("label", {}, labels[index], field)),
    weights && button("Show the answer", reveal),
  );
  const task = html("p", {}, "Type a multiplier for each constraint, such as 2 or 1/3.");
  const left = html("div", {}, task, controls, addition, remark);
  return html("div", { class: "beside" }, left, plane && figure);
}

/** The number, or what is wrong with it. */
function weightIn(typed: string, { relation }: Constraint): Rational | string {
  try {
    const term = parseTerm(typed.trim() || "0", "", new Names());
    if (!term.isConstant()) return `${typed} is not a number.`;
    const isAllowed = term.constant.sign >= 0 || relation === "=";
    return isAllowed ? term.constant : "A negative multiplier would turn an inequality round.";
  } catch (error) {
    if (error instanceof InputError) return `${typed} is not a number.`;
    throw error;
  }
}

function judge(summands: readonly Summand[], nameOf: Naming, isRefutable: boolean): Text {
  const sum = weightedSum(summands);
  if (isContradiction(summands)) {
    return text`Every variable cancels, and ${math(againstZero(sum, nameOf))} is false. That is a
      Farkas proof: the constraints have no solution.`;
  }
  if (sum.term.isConstant()) {
    return text`Every variable cancels, but ${math(againstZero(sum, nameOf))} is true, which proves nothing.`;
  }
  const left = listed(sum.term.variables.map((variable) => math(nameOf(variable))));
  const next = isRefutable
    ? text`Can you make ${left} cancel?`
    : text`They have a rational solution, so no sum is a contradiction.`;
  return text`The constraints imply ${math(readable(sum, nameOf))}. ${next}`;
}

function picture(plane: Plane, names: readonly string[], summands: readonly Summand[]): Child {
  const sum = weightedSum(summands);
  const plot = plane.draw(
    "The half-plane of the sum, among those of the constraints",
    names,
    plane.region([sum], "accent wash"),
    summands.map(({ constraint, label }) => plane.line(constraint, "faint", `${label}`)),
    plane.line(sum, "accent", "sum"),
  );
  const caption = isContradiction(summands) ? "The sum holds nowhere." : "Where the sum holds.";
  return [plot, html("figcaption", {}, caption)];
}
