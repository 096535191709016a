import { checkAnswer } from "../../certificate/lp/check.js";
import { readProblem } from "../../formats/linear-problem.js";
import type { Check } from "../commands/check.js";

export const check: Check = ({ file, text }, body) => checkAnswer(readProblem(text, file), body);
