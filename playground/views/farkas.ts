/** The tableau step by step, beside the half-planes and the moving vertex. */

import type { Constraint } from "../../src/lp/constraint.js";
import { type Child, card, fill, html } from "../dom.js";
import { drawBlocks, drawCards } from "../draw/blocks.js";
import { Plane } from "../draw/plane.js";
import type { FarkasLesson } from "../lessons/farkas.js";
import { unpack } from "../lessons/packed.js";
import { multipliers } from "./multipliers.js";
import { stepper } from "./stepper.js";

/** More constraints than this get neither a picture nor fields for multipliers. */
const MOST_CONSTRAINTS = 30;

export function farkasView(lesson: FarkasLesson): Child {
  const { names, steps } = lesson;
  const constraints = lesson.constraints.map(unpack);
  const isSmall = constraints.length > 0 && constraints.length <= MOST_CONSTRAINTS;
  const plane =
    isSmall && names.length > 0 && names.length <= 2
      ? new Plane(
          [constraints],
          steps.map(({ point }) => point),
        )
      : undefined;
  const figure = html("figure", {});
  const drawStep = (step: number): Child => {
    if (plane) fill(figure, picture(lesson, constraints, plane, step));
    return html("div", {}, drawBlocks(steps[step].blocks));
  };
  const titles = steps.map(({ title }) => title);
  const words = html("div", {}, drawBlocks(lesson.introduction), stepper(titles, 0, drawStep));
  return [
    card("The simplex", html("div", { class: "beside" }, words, plane && figure)),
    isSmall && card("Your own sum", multipliers(lesson, constraints, plane)),
    drawCards(lesson.conclusion),
  ];
}

function picture(
  { names, labels, steps }: FarkasLesson,
  constraints: readonly Constraint[],
  plane: Plane,
  step: number,
): Child {
  const { focus } = steps[step];
  const plot = plane.draw(
    "The half-planes, and the point that the simplex is at",
    names,
    plane.region(constraints, "good"),
    constraints.map((each, at) => plane.line(each, focus.includes(at) ? "bad" : "", labels[at])),
    plane.trail(steps.slice(0, step + 1).map(({ point }) => point)),
  );
  const red = step < steps.length - 1 ? "Red is repaired next." : "The red ones are in conflict.";
  const caption = `Each constraint holds on its shaded side. ${focus.length > 0 ? red : ""}`;
  return [plot, html("figcaption", {}, caption)];
}
