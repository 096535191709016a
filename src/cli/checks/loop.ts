import { checkLoop } from "../../certificate/loop.js";
import { parseLoop } from "../../rank/parse.js";
import type { Check } from "../commands/check.js";
import { inTime } from "./in-time.js";

export const check: Check = ({ file, text }, body, { timeout }) =>
  inTime(timeout, (budget) => checkLoop(parseLoop(text, file), body, budget).join(", and "));
