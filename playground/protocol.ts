/** What the worker sends back for a `PlaygroundInput`. It is plain data, so it survives cloning. */

import type { Position } from "../src/lp/input-error.js";
import type { Block } from "../src/report/explain/document.js";
import type { LemmaLesson } from "../src/report/explain/lemmas.js";
import type { FarkasLesson } from "./lessons/farkas.js";
import type { InterpolantLesson } from "./lessons/interpolant.js";
import type { RankingLesson } from "./lessons/ranking.js";
import type { ThreadsLesson } from "./lessons/threads.js";

/** An explanation that has no picture to go with it. */
export interface PlainLesson {
  readonly kind: "plain";
  readonly blocks: readonly Block[];
}

export type Lesson =
  PlainLesson | FarkasLesson | InterpolantLesson | LemmaLesson | RankingLesson | ThreadsLesson;

export type Reply =
  | { readonly kind: "progress"; readonly round: number }
  | { readonly kind: "lesson"; readonly lesson: Lesson }
  /** Only bad input has a position. */
  | { readonly kind: "error"; readonly reason: string; readonly position?: Position };
