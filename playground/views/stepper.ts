import { button, type Child, fill, html } from "../dom.js";

/** Previous, a list of all steps, and Next. */
export function stepControls(
  titles: readonly string[],
  onShow: (step: number) => void,
): { bar: HTMLElement; show: (step: number) => void } {
  const list = html(
    "select",
    { "aria-label": "Step" },
    ...titles.map((it) => html("option", {}, it)),
  );
  const previous = button("← Previous", () => show(list.selectedIndex - 1));
  const next = button("Next →", () => show(list.selectedIndex + 1), { class: "primary" });
  const count = html("span", { class: "hint", "aria-live": "polite" });
  function show(step: number): void {
    if (step < 0 || step >= titles.length) return;
    list.selectedIndex = step;
    // A button that is really disabled would lose the keyboard's focus.
    previous.ariaDisabled = `${step === 0}`;
    next.ariaDisabled = `${step === titles.length - 1}`;
    count.textContent = `${step + 1} of ${titles.length}`;
    onShow(step);
  }
  list.addEventListener("change", () => show(list.selectedIndex));
  return { bar: html("div", { class: "stepper" }, previous, list, next, count), show };
}

/** The controls, over the step that `draw` makes. */
export function stepper(
  titles: readonly string[],
  first: number,
  draw: (step: number) => Child,
): Child {
  const stage = html("div", { class: "stage" });
  const { bar, show } = stepControls(titles, (step) => fill(stage, draw(step)));
  show(first);
  return [bar, stage];
}
