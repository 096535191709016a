/** The page: four views, each with its own input, and one worker that runs the engines. */

import type { PlaygroundInput } from "../src/report/explain/playground-input.js";
import type { Kind } from "../src/report/explain/subject.js";
import { byId, type Child, fill, html } from "./dom.js";
import { drawCards } from "./draw/blocks.js";
import { rove } from "./draw/roving.js";
import { Editor } from "./editor.js";
import { Engine } from "./engine.js";
import { examplesOf } from "./examples.js";
import { readFields, showApplicable, writeFields } from "./fields.js";
import type { Lesson, Reply } from "./protocol.js";
import { farkasView } from "./views/farkas.js";
import { interpolantView } from "./views/interpolant.js";
import { lemmasView } from "./views/lemmas.js";
import { rankingView } from "./views/ranking.js";
import { threadsView } from "./views/threads.js";

/** `waiting` is for the typing to end. */
type State = "waiting" | "running" | "stopped" | "done" | "error";

const MILLISECONDS_AFTER_TYPING = 500;

const embedded = byId("input").textContent;
const given: PlaygroundInput | undefined = embedded ? JSON.parse(embedded) : undefined;
const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
const examples = byId<HTMLSelectElement>("examples");
const output = byId("output");
const engine = new Engine(receive);
const editor = new Editor(byId("editor"), runSoon, run);
/** What each view held when it was left. */
const kept = new Map<Kind, { input: PlaygroundInput; example: number }>();
let input: PlaygroundInput | undefined;
let timer: number | undefined;

function current(): PlaygroundInput {
  return { ...readFields(input as PlaygroundInput), text: editor.text };
}

function open(kind: Kind): void {
  if (input?.kind === kind) return;
  if (input) kept.set(input.kind, { input: current(), example: examples.selectedIndex });
  for (const tab of tabs) {
    tab.ariaSelected = `${tab.id === kind}`;
    tab.tabIndex = tab.id === kind ? 0 : -1;
    byId(`${tab.id}-help`).hidden = tab.id !== kind;
  }
  byId("panel").setAttribute("aria-labelledby", kind);
  byId("panel").className = kind;
  const choices = examplesOf(kind, given);
  fill(examples, ...choices.map(({ title }) => html("option", {}, title)));
  examples.selectedIndex = kept.get(kind)?.example ?? 0;
  load(kept.get(kind)?.input ?? choices[0]);
}

function load(loaded: PlaygroundInput): void {
  input = loaded;
  editor.load(loaded.text, loaded.kind === "program");
  writeFields(loaded);
  fill(output);
  run();
}

function runSoon(): void {
  clearTimeout(timer);
  engine.stop();
  report("waiting", "Running…");
  timer = setTimeout(run, MILLISECONDS_AFTER_TYPING);
}

function run(): void {
  clearTimeout(timer);
  engine.run(current());
  report("running", "Running…");
}

function stop(): void {
  if (!isUnderWay(output.dataset.state)) return;
  clearTimeout(timer);
  engine.stop();
  report("stopped", "Stopped.");
}

function isUnderWay(state: string | undefined): boolean {
  return state === "waiting" || state === "running";
}

function report(state: State, message: string): void {
  output.dataset.state = state;
  byId("stop").ariaDisabled = `${!isUnderWay(state)}`;
  fill(byId("status"), message).className = state === "error" ? "remark bad" : "hint";
}

function receive(reply: Reply): void {
  if (reply.kind === "progress") {
    report("running", `Running… round ${reply.round}`);
    return;
  }
  editor.clearError();
  if (reply.kind === "lesson") {
    fill(output, viewOf(reply.lesson));
    report("done", "Runs as you type, or on Ctrl+Enter.");
    return;
  }
  const { position, reason } = reply;
  if (position && ["input", input?.file].includes(position.file)) {
    editor.markError(position, reason);
    report("error", `Line ${position.line}, column ${position.column}: ${reason}`);
  } else {
    report("error", position ? `${position.file}: ${reason}` : reason);
  }
}

function viewOf(lesson: Lesson): Child {
  if (lesson.kind === "plain") return drawCards(lesson.blocks);
  if (lesson.kind === "constraints") return farkasView(lesson);
  if (lesson.kind === "interpolant") return interpolantView(lesson);
  if (lesson.kind === "lemmas") return lemmasView(lesson);
  return lesson.kind === "loop" ? rankingView(lesson) : threadsView(lesson);
}

function followSource({ target }: Event): void {
  const line = (target as Element).closest("[data-line]")?.getAttribute("data-line");
  if (line) editor.pointAt(Number(line));
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || preferred) === "dark" ? "light" : "dark";
}

rove(tabs);
for (const tab of tabs) {
  for (const type of ["focus", "click"]) tab.addEventListener(type, () => open(tab.id as Kind));
}
for (const type of ["pointerover", "focusin"]) output.addEventListener(type, followSource);
examples.addEventListener("change", () =>
  load(examplesOf(current().kind, given)[examples.selectedIndex]),
);
byId("fields").addEventListener("input", () => {
  showApplicable();
  runSoon();
});
byId("run").addEventListener("click", run);
byId("stop").addEventListener("click", stop);
byId("theme").addEventListener("click", switchTheme);
open(given?.kind ?? "constraints");
