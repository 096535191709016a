/** A tree, laid out by dagre. Text is set in a monospace font, so its size is known in advance. */

import { Graph, layout } from "@dagrejs/dagre";
import { plain, type Tree, type TreeNode } from "../../src/report/explain/document.js";
import { broken } from "../../src/report/explain/formula.js";
import { lowered, scrolling, svg } from "../dom.js";
import { rove } from "./roving.js";

const CHARACTER = 7.85;
const LINE = 17;
const PADDING = 7;
const WIDEST_LINE = 22;
/** So that the label of the edge above a box fits over its half. */
const NARROWEST_BOX = 124;
/** A wide tree shrinks to fit, down to this scale. Beyond that it scrolls. */
const SMALLEST_SCALE = 0.8;

interface Placed {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export function drawTree({ nodes }: Tree): HTMLElement {
  const texts = nodes.map(({ title, lines }) => [
    plain(title),
    ...lines.flatMap((line) => broken(plain(line), WIDEST_LINE)),
  ]);
  const graph = new Graph().setGraph({ nodesep: 12, ranksep: 30, marginx: 3, marginy: 3 });
  const parents = parentsOf(nodes);
  for (const [index, lines] of texts.entries()) {
    const written = Math.max(...lines.map(({ length }) => length)) * CHARACTER + 2 * PADDING;
    const width = Math.max(written, NARROWEST_BOX);
    graph.setNode(`${index}`, { width, height: lines.length * LINE + 2 * PADDING - 3 });
    if (index > 0) graph.setEdge(`${parents[index]}`, `${index}`, {});
  }
  // A tree in preorder has no crossings, and this keeps children in their order.
  layout(graph, { disableOptimalOrderHeuristic: true });
  const places = nodes.map((_, index) => graph.node(`${index}`) as Placed);
  const edges = nodes.map(
    ({ edge }, index) => index > 0 && drawEdge(places[parents[index]], places[index], edge),
  );
  const boxes = nodes.map((node, index) => drawNode(node, texts[index], places[index]));
  rove(boxes);
  const { width, height } = graph.graph() as Placed;
  const style = `width: ${width}px; min-width: ${width * SMALLEST_SCALE}px`;
  const attributes = { class: "tree", role: "tree", viewBox: `0 0 ${width} ${height}`, style };
  const drawing = svg("svg", attributes, edges, boxes);
  const frame = scrolling(drawing);
  // A tree that is wider than its frame is first seen at its root.
  requestAnimationFrame(() => {
    frame.scrollLeft = (places[0].x / width) * frame.scrollWidth - frame.clientWidth / 2;
  });
  return frame;
}

function parentsOf(nodes: readonly TreeNode[]): number[] {
  const latest: number[] = [];
  return nodes.map(({ depth }, index) => {
    latest[depth] = index;
    return latest[depth - 1];
  });
}

function drawEdge(from: Placed, to: Placed, edge: TreeNode["edge"]): SVGElement {
  const [top, bottom] = [from.y + from.height / 2, to.y - to.height / 2];
  const bend = top + 12;
  const side = to.x < from.x - 1 ? -1 : 1;
  return svg(
    "g",
    { class: edge?.dashed ? "edge dashed" : "edge", "aria-hidden": "true" },
    svg("path", { d: `M${from.x},${top} C${from.x},${bend} ${to.x},${top} ${to.x},${bottom}` }),
    edge && label(edge.label, { x: to.x + 6 * side, y: bottom - 6, class: side < 0 ? "end" : "" }),
  );
}

function drawNode(node: TreeNode, lines: readonly string[], place: Placed): SVGElement {
  const { width, height } = place;
  const [x, y] = [place.x - width / 2, place.y - height / 2];
  const attributes = {
    class: `node ${node.tone ?? ""}`,
    role: "treeitem",
    "aria-level": node.depth + 1,
    "aria-label": `${node.edge ? `by ${node.edge.label}: ` : ""}${lines.join(", ")}`,
    "data-line": node.line,
  };
  const texts = lines.map((line, index) =>
    label(line, { x: place.x, y: y + PADDING + 10 + index * LINE }),
  );
  return svg("g", attributes, svg("rect", { x, y, width, height, rx: 6 }), texts);
}

function label(written: string, attributes: Record<string, string | number>): SVGElement {
  return svg(
    "text",
    attributes,
    lowered(written, (digits) => svg("tspan", {}, digits)),
  );
}
