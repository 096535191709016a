/** Each thread's tree round by round, the counterexamples, and the verdict. */

import type { Round } from "../../src/report/explain/rounds.js";
import { type Child, card, html } from "../dom.js";
import { drawBlocks, drawText } from "../draw/blocks.js";
import type { ThreadsLesson } from "../lessons/threads.js";
import { stepper } from "./stepper.js";
import { verdictBanner } from "./verdict.js";

const LEGEND =
  "A box is an abstract state: the line that the thread is at, and the predicates that hold " +
  "there. A solid edge is the thread's own step, and a dashed one an environment transition. " +
  "The amber states lead to an error. A covered state adds nothing to a later one. " +
  "Point at a box or a move to see its line.";

export function threadsView({ verdict, headline, key, rounds, evidence }: ThreadsLesson): Child {
  const titles = [...rounds.map(({ phase }, index) => `Round ${index + 1} (${phase})`), "Verdict"];
  const legend = html(
    "details",
    {},
    html("summary", {}, "How to read this"),
    drawBlocks([key]),
    html("p", {}, LEGEND),
  );
  const draw = (step: number): Child =>
    step < rounds.length ? drawRound(rounds[step], legend) : card(undefined, drawBlocks(evidence));
  return [
    verdictBanner(verdict, html("p", {}, drawText(headline))),
    stepper(titles, verdict === "violated" ? rounds.length : 0, draw),
  ];
}

function drawRound({ opening, trees, refinements, closing }: Round, legend: HTMLElement): Child {
  // The tree of main has the least to show, so it comes last.
  const forest = [...trees.slice(1), trees[0]].map((blocks) => html("div", {}, drawBlocks(blocks)));
  return [
    card(undefined, drawBlocks(opening), legend, html("div", { class: "forest" }, forest)),
    [...refinements, closing].map((blocks) => blocks[0] && card(undefined, drawBlocks(blocks))),
  ];
}
