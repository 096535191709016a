/** Constraints on two variables, as lines and regions in the plane. */

import type { Constraint } from "../../src/lp/constraint.js";
import { type Child, svg } from "../dom.js";
import { Axes, type Interval, type Point } from "./axes.js";

/** `ax + by + c ≤ 0`. */
type HalfPlane = readonly [a: number, b: number, c: number];

const SIZE: Point = [380, 380];
/** The shaded band beside a line, as a part of the plot's width. */
const BAND = 0.03;
/** Past this, the numbers are too large or too close for a picture. */
const LARGEST = 1e12;

function halfPlane({ term }: Constraint): HalfPlane {
  return [term.coefficient(0).toNumber(), term.coefficient(1).toNumber(), term.constant.toNumber()];
}

function opposite([a, b, c]: HalfPlane): HalfPlane {
  return [-a, -b, -c];
}

function excess([a, b, c]: HalfPlane, [x, y]: Point): number {
  return a * x + b * y + c;
}

function between(from: Point, to: Point, part: number): Point {
  return [from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1])];
}

/** Sutherland and Hodgman's clipping. `cuts` are the new corners, which lie on the line. */
function clip(polygon: readonly Point[], half: HalfPlane): { kept: Point[]; cuts: Point[] } {
  const [kept, cuts]: Point[][] = [[], []];
  for (const [index, from] of polygon.entries()) {
    const to = polygon[(index + 1) % polygon.length];
    const [before, after] = [excess(half, from), excess(half, to)];
    if (before <= 0) kept.push(from);
    if (before <= 0 === after <= 0) continue;
    const cut = between(from, to, before / (before - after));
    kept.push(cut);
    cuts.push(cut);
  }
  return { kept, cuts };
}

/** The points that the picture has to show of a group of constraints: where its lines cross. */
function crossings(constraints: readonly Constraint[]): Point[] {
  const lines = constraints.filter(({ term }) => !term.isConstant()).map(halfPlane);
  const nearest = lines.map(
    ([a, b, c]): Point => [(-a * c) / (a * a + b * b), (-b * c) / (a * a + b * b)],
  );
  const corners = lines.flatMap(([a, b, c], index) =>
    lines.slice(0, index).flatMap(([d, e, f]): Point[] => {
      const determinant = a * e - b * d;
      return determinant === 0
        ? []
        : [[(b * f - c * e) / determinant, (c * d - a * f) / determinant]];
    }),
  );
  return [...nearest, ...corners];
}

export class Plane {
  private readonly axes: Axes;
  private readonly frame: readonly Point[];
  private readonly width: number;
  private readonly lines: readonly HalfPlane[];

  /** A square that holds the corners of each group of constraints, and the points. */
  constructor(groups: readonly (readonly Constraint[])[], points: readonly Point[] = []) {
    this.lines = groups.flat().map(halfPlane);
    const usable = [[0, 0], ...groups.flatMap(crossings), ...points].filter(
      ([x, y]) => Math.hypot(x, y) < LARGEST,
    );
    const [xs, ys] = [0, 1].map((axis): Interval => {
      const values = usable.map((point) => point[axis]);
      return [Math.min(...values), Math.max(...values)];
    });
    this.width = 1.5 * Math.max(xs[1] - xs[0], ys[1] - ys[0]) || 4;
    const [[left, right], [low, high]] = [xs, ys].map(([from, to]): Interval => {
      return [(from + to - this.width) / 2, (from + to + this.width) / 2];
    });
    this.axes = new Axes([left, right], [low, high], SIZE);
    this.frame = [
      [left, low],
      [right, low],
      [right, high],
      [left, high],
    ];
  }

  draw(label: string, names: readonly string[], ...content: Child[]): SVGElement {
    return this.axes.draw(label, names, 0, content);
  }

  /** Where all the constraints hold. With an equation among them, that is a line or a point. */
  region(constraints: readonly Constraint[], style: string, label?: string): Child {
    const sliver = this.width / 500;
    const halves = constraints.flatMap((constraint) => {
      const half = halfPlane(constraint);
      if (constraint.relation !== "=") return [half];
      return [moved(half, sliver), moved(opposite(half), sliver)];
    });
    const corners = halves.reduce((polygon, half) => clip(polygon, half).kept, this.frame);
    if (corners.length === 0 || !corners.flat().every(Number.isFinite)) return undefined;
    const centre = corners.reduce((mean, corner, index) => between(mean, corner, 1 / (index + 1)));
    const polygon = svg("polygon", { points: this.axes.path(corners) });
    return svg("g", { class: `region ${style}` }, polygon, label && this.text(centre, label));
  }

  /** The boundary, dashed if it is excluded, with a band on the side where the constraint holds. */
  line(constraint: Constraint, style: string, label: string): Child {
    const half = halfPlane(constraint);
    const { kept, cuts } = clip(this.frame, half);
    if (cuts.length < 2 || !cuts.flat().every(Number.isFinite)) return undefined;
    const band = clip(kept, opposite(moved(half, -BAND * this.width))).kept;
    const dashes = constraint.relation === "<" ? "6 4" : undefined;
    return svg(
      "g",
      { class: `boundary ${style}` },
      constraint.relation !== "=" && svg("polygon", { points: this.axes.path(band) }),
      svg("polyline", { points: this.axes.path(cuts), "stroke-dasharray": dashes }),
      this.text(this.labelPlace(cuts), label),
    );
  }

  /** The way that the vertex has come, and the vertex. */
  trail(points: readonly Point[]): Child {
    const shown = points.filter(([x, y]) => Math.hypot(x, y) < LARGEST);
    const dots = shown.map((point, index) => {
      const [cx, cy] = this.axes.place(point);
      const isLast = index === points.length - 1;
      return svg("circle", { cx, cy, r: isLast ? 6 : 3, class: isLast ? "vertex" : undefined });
    });
    return svg("g", { class: "trail" }, svg("polyline", { points: this.axes.path(shown) }), dots);
  }

  /** On the line, where the other lines are furthest away.  */
  private labelPlace([from, to]: readonly Point[]): Point {
    const room = (point: Point): number =>
      this.lines
        .map((half) => Math.abs(excess(half, point)) / Math.hypot(half[0], half[1]))
        .reduce(
          (least, gap) => (gap > this.width / 1000 ? Math.min(least, gap) : least),
          this.width,
        );
    return [0.1, 0.9, 0.25, 0.75, 0.5]
      .map((part) => between(from, to, part))
      .reduce((best, point) => (room(point) > room(best) ? point : best));
  }

  private text(point: Point, label: string): SVGElement {
    const [x, y] = this.axes.place(point);
    const room = 4 * label.length;
    return svg("text", { x: Math.max(40 + room, Math.min(SIZE[0] - room, x)), y: y + 4 }, label);
  }
}

/** The half-plane grown outwards by a distance. */
function moved([a, b, c]: HalfPlane, distance: number): HalfPlane {
  return [a, b, c - distance * Math.hypot(a, b)];
}
