/** The ranking function, its value falling along a run, and where it comes from. */

import { math, row } from "../../src/report/explain/document.js";
import { counted } from "../../src/report/table.js";
import { type Child, card, html, svg } from "../dom.js";
import { Axes, type Point } from "../draw/axes.js";
import { drawBlocks, drawCards } from "../draw/blocks.js";
import type { RankingLesson, Series } from "../lessons/ranking.js";
import { verdictBanner } from "./verdict.js";

const MOST_SERIES = 5;

export function rankingView(lesson: RankingLesson): Child {
  const { variables, functions, ended } = lesson;
  const steps = (variables[0]?.exact.length ?? 1) - 1;
  const rows = [
    ...variables.map(({ name, exact }) => row(math(name), ...exact.map(math))),
    ...functions.map(({ name, exact }) => {
      return { ...row(math(`rank: ${name}`), ...exact.map(math)), tone: "good" as const };
    }),
  ];
  const header = ["step", ...Array.from({ length: steps + 1 }, (_, step) => `${step}`)];
  const ending = ended
    ? `This run ends after ${counted(steps, "step")}.`
    : `These are the first ${steps} steps of a run.`;
  return [
    verdictBanner(lesson.answer, drawBlocks(lesson.verdict)),
    card(
      "Along a run",
      html("p", {}, `${ending} Where the loop leaves a choice, the solver makes it.`),
      chart((functions.length > 0 ? functions : variables).slice(0, MOST_SERIES), steps),
      drawBlocks([{ kind: "table", align: "l".padEnd(steps + 2, "r"), header, rows }]),
    ),
    drawCards(lesson.derivation),
  ];
}

function chart(all: readonly Series[], steps: number): Child {
  const values = all.flatMap(({ drawn }) => drawn);
  if (values.length === 0 || !values.every((value) => Math.abs(value) < 1e300)) return undefined;
  const [low, high] = [Math.min(0, ...values), Math.max(1, ...values)];
  const room = (high - low) / 12;
  const width = Math.min(760, Math.max(320, document.body.clientWidth - 70));
  const axes = new Axes([-0.4, Math.max(steps, 1) + 0.4], [low - room, high + room], [width, 250]);
  const curves = all.map(({ drawn }, index) => {
    const points = drawn.map((value, step): Point => [step, value]);
    const dots = points
      .map((point) => axes.place(point))
      .map(([cx, cy]) => svg("circle", { cx, cy, r: 4 }));
    const line = svg("polyline", { points: axes.path(points) });
    return svg("g", { class: `series hue-${index}` }, line, dots);
  });
  const legend = all.map(({ name }, index) => html("code", { class: `key hue-${index}` }, name));
  const plot = axes.draw("The values in the table, step by step", ["step", "value"], 1, curves);
  return html("figure", { class: "wide" }, plot, html("figcaption", {}, legend));
}
