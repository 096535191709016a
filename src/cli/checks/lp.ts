import { checkAnswer } from "../../certificate/lp/check.js";
import { readProblem } from "../../formats/linear-problem.js";
import type { Check } from "../commands/check.js";
import { inTime } from "./in-time.js";

export const check: Check = ({ file, text }, body, { timeout }) =>
  inTime(timeout, () => checkAnswer(readProblem(text, file), body));
