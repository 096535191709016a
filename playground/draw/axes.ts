/** The frame of a plot. Floating point is fine from here on: a picture decides nothing. */

import { type Child, svg } from "../dom.js";

export type Point = readonly [x: number, y: number];
export type Interval = readonly [low: number, high: number];

const MARGIN = { left: 40, right: 12, top: 20, bottom: 34 };

/** Round numbers in the interval: 1, 2 or 5 times a power of ten apart. */
function ticks([low, high]: Interval, smallest: number): number[] {
  const rough = Math.max((high - low) / 9, smallest);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function written(value: number): string {
  return Math.abs(value) >= 1e4 ? value.toExponential(0) : `${Number(value.toPrecision(6))}`;
}

export class Axes {
  constructor(
    readonly xs: Interval,
    readonly ys: Interval,
    private readonly size: Point,
  ) {}

  /** From values to pixels. */
  place([x, y]: Point): Point {
    const { xs, ys, size } = this;
    const width = size[0] - MARGIN.left - MARGIN.right;
    const height = size[1] - MARGIN.top - MARGIN.bottom;
    return [
      MARGIN.left + ((x - xs[0]) / (xs[1] - xs[0])) * width,
      MARGIN.top + ((ys[1] - y) / (ys[1] - ys[0])) * height,
    ];
  }

  /** For a `points` attribute. */
  path(points: readonly Point[]): string {
    return points.map((point) => this.place(point).map((it) => it.toFixed(1))).join(" ");
  }

  /** `smallest` is the least distance between two ticks. */
  draw(label: string, names: readonly string[], smallest: number, ...content: Child[]): SVGElement {
    const { xs, ys, size } = this;
    const rule = (value: number, from: Point, to: Point): SVGElement =>
      svg("polyline", { class: value === 0 ? "axis" : "grid", points: this.path([from, to]) });
    const upright = ticks(xs, smallest).map((x) => [
      rule(x, [x, ys[0]], [x, ys[1]]),
      svg("text", { x: this.place([x, 0])[0], y: size[1] - 19, class: "tick" }, written(x)),
    ]);
    const level = (names[1] === undefined ? [] : ticks(ys, smallest)).map((y) => [
      rule(y, [xs[0], y], [xs[1], y]),
      svg(
        "text",
        { x: MARGIN.left - 6, y: this.place([0, y])[1] + 4, class: "tick end" },
        written(y),
      ),
    ]);
    return svg(
      "svg",
      { class: "plot", role: "img", "aria-label": label, viewBox: `0 0 ${size.join(" ")}` },
      upright,
      level,
      svg("text", { x: size[0] - MARGIN.right, y: size[1] - 4, class: "name end" }, names[0]),
      svg("text", { x: MARGIN.left - 14, y: 12, class: "name" }, names[1]),
      content,
    );
  }
}
