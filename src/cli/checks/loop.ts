import { checkLoop } from "../../certificate/loop.js";
import { UNLIMITED } from "../../lp/budget.js";
import { parseLoop } from "../../rank/parse.js";
import type { Check } from "../commands/check.js";

export const check: Check = ({ file, text }, body) =>
  checkLoop(parseLoop(text, file), body, UNLIMITED).join(", and ");
