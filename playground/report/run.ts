/** An interleaving to step through: its lanes, beside the source and the values at the chosen step. */

import type { Move } from "../../src/report/explain/document.js";
import type { VerifiedProgram } from "../../src/report/page.js";
import { counted } from "../../src/report/table.js";
import { describeValues } from "../../src/report/trace-text.js";
import type { TraceStep, VerifyResult } from "../../src/report/verify-result.js";
import { type Child, card, fill, html, scrolling } from "../dom.js";
import { drawLanes } from "../draw/lanes.js";
import { stepControls } from "../views/stepper.js";
import { sourceDrawer } from "./source.js";
import { drawValues } from "./values.js";

type Run = Pick<VerifyResult, "trace" | "cycle" | "violation">;

/** Undefined if there is no step. It opens on the last, where things go wrong. */
export function runView(program: VerifiedProgram, run: Run): Child {
  const { trace = [], cycle = [], violation } = run;
  const steps = [...trace, ...cycle];
  if (steps.length === 0) return undefined;
  const moves = movesOf(steps, trace.length, violation ? "for ever" : "perhaps for ever");
  const threads = [...new Set(steps.map(({ thread }) => thread))];
  const fails = cycle.length === 0 && violation?.kind !== "deadlock";
  const lanes = drawLanes({ kind: "interleaving", threads, moves, notes: "values", fails });
  lanes.style.setProperty("--digits", `${`${moves.at(-1)?.number}`.length + 2}ch`);
  const cards = [...lanes.querySelectorAll<HTMLElement>(".move")];
  const scroller = scrolling(lanes);
  const side = html("div", { class: "side" });
  const drawSourceAt = sourceDrawer(program);

  const titles = moves.map(({ number, thread, line }) => `${number}. ${thread}, line ${line}`);
  const { bar, show } = stepControls(titles, (chosen) => {
    for (const [index, each] of cards.entries()) each.ariaCurrent = `${index === chosen}`;
    fill(side, drawSourceAt(steps[chosen]), drawValues(steps.slice(0, chosen + 1)));
    // The first step is shown before the view is part of the page.
    queueMicrotask(() => {
      reveal(cards[chosen], scroller);
      reveal(side.querySelector("mark"), side.querySelector(".listing"));
    });
  });
  for (const [index, each] of cards.entries()) {
    for (const event of ["focus", "click"]) each.addEventListener(event, () => show(index));
  }
  show(steps.length - 1);
  const main = html("div", { class: "side run" }, card(undefined, bar, scroller));
  return html("div", { class: "split" }, side, main);
}

function movesOf(steps: readonly TraceStep[], stem: number, howLong: string): Move[] {
  let number = 0;
  return steps.map((step, index) => {
    const { thread, line, statement } = step;
    const omitted = steps[index - 1]?.omitted ?? 0;
    number += 1 + omitted;
    const remarks = [
      ...(omitted > 0 ? [`… ${counted(omitted, "step")} left out`] : []),
      ...(index === stem ? [`then, ${howLong}:`] : []),
    ];
    return {
      thread,
      line,
      included: false,
      statement,
      note: describeValues(step),
      number,
      remarks,
    };
  });
}

/** Scrolls the one box, where `scrollIntoView` would also move the page under the pointer. */
function reveal(element: Element | null, box: Element | null): void {
  if (!element || !box) return;
  const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
  if (inner.top < outer.top + inner.height || inner.bottom > outer.bottom)
    box.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.width < outer.width && (inner.left < outer.left || inner.right > outer.right))
    box.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
}
