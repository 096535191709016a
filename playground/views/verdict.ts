import { type Child, html } from "../dom.js";

const TONES = { holds: "good", violated: "bad", unknown: "" } as const;

export function verdictBanner(verdict: keyof typeof TONES, words: Child): HTMLElement {
  return html("div", { class: `remark verdict ${TONES[verdict]}` }, words);
}
