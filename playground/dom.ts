/** Elements are built from nodes and strings, never from markup, so the user's text stays text. */

type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Child = Node | string | undefined | false | readonly Child[];

function nodesOf(children: readonly Child[]): (Node | string)[] {
  return children.flatMap((child) => {
    if (!child) return [];
    return typeof child === "string" || child instanceof Node ? child : nodesOf(child);
  });
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...nodesOf(children));
  return parent;
}

function described<Made extends Element>(element: Made, attributes: Attributes): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, `${value}`);
  }
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(described(document.createElement(tag), attributes), children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fill(described(element, attributes), children);
}

export function button(
  label: string,
  onClick: () => void,
  attributes: Attributes = {},
): HTMLElement {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", onClick);
  return element;
}

export function byId<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Content that may be wider than the page scrolls by itself. */
export function scrolling(content: Element): HTMLElement {
  return html("div", { class: "scroll" }, content);
}

export function card(title: string | undefined, ...children: Child[]): HTMLElement {
  return html("section", { class: "card" }, title && html("h2", {}, title), children);
}

/** Unicode's subscript digits are too small to tell apart, so they are set as lowered plain ones. */
export function lowered(formula: string, make: (digits: string) => Element): Child[] {
  return formula
    .split(/([₀-₉]+)/)
    .map((part, index) => (index % 2 === 0 ? part : make(part.normalize("NFKC"))));
}

export function formula(written: string, style: string): HTMLElement {
  return html(
    "code",
    { class: style },
    lowered(written, (digits) => html("sub", {}, digits)),
  );
}
