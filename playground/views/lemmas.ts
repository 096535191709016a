/** Recursive Horn clauses, one lemma at a time. */

import type { LemmaLesson } from "../../src/report/explain/lemmas.js";
import { type Child, card, html } from "../dom.js";
import { drawBlocks, drawCards } from "../draw/blocks.js";
import { stepper } from "./stepper.js";

export function lemmasView({ introduction, steps, conclusion }: LemmaLesson): Child {
  const titles = steps.map(({ title }) => title);
  const draw = (step: number): Child => html("div", {}, drawBlocks(steps[step].blocks));
  return [
    drawCards(introduction),
    card("The search", stepper(titles, 0, draw)),
    drawCards(conclusion),
  ];
}
