/** Runs the engines, away from the page, which stops them by ending this worker. */

import { type Budget, Exhausted, timeLimit } from "../src/lp/budget.js";
import { InputError } from "../src/lp/input-error.js";
import { lemmaLesson } from "../src/report/explain/lemmas.js";
import type { PlaygroundInput } from "../src/report/explain/playground-input.js";
import { explainSubject, readSubject } from "../src/report/explain/subject.js";
import { farkasLesson } from "./lessons/farkas.js";
import { interpolantLesson } from "./lessons/interpolant.js";
import { rankingLesson } from "./lessons/ranking.js";
import { threadsLesson } from "./lessons/threads.js";
import type { Lesson, Reply } from "./protocol.js";

/** A forgotten tab should not run for ever. The rounds up to here are still shown. */
const SECONDS = 30;

function reply(message: Reply): void {
  postMessage(message);
}

function lessonFor(input: PlaygroundInput, budget: Budget): Lesson {
  if (input.kind === "program") {
    return threadsLesson(input, budget, (round) => reply({ kind: "progress", round }));
  }
  // The text may no longer be what the file's extension says, so only the content counts.
  const subject = readSubject("input", input.text, input.kind, budget);
  if ("problem" in subject) return farkasLesson(subject.problem, budget);
  if ("pair" in subject) return interpolantLesson(subject.pair, budget);
  if ("loop" in subject) return rankingLesson(subject.loop, input.start ?? "", budget);
  if ("recursive" in subject) return lemmaLesson(subject.recursive, budget);
  return { kind: "plain", blocks: explainSubject(subject, budget).blocks };
}

addEventListener("message", ({ data }: MessageEvent<PlaygroundInput>) => {
  try {
    reply({ kind: "lesson", lesson: lessonFor(data, timeLimit(SECONDS)) });
  } catch (error) {
    if (error instanceof InputError) {
      reply({ kind: "error", reason: error.reason, position: error.position });
    } else {
      const kind = error instanceof Exhausted ? "Unknown" : "Internal error";
      reply({ kind: "error", reason: `${kind}: ${(error as Error).message}` });
    }
  }
});
