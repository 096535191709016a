import { checkLoop } from "../../certificate/loop.js";
import { UNLIMITED } from "../../lp/budget.js";
import { parseLoop } from "../../rank/parse.js";
import type { Check } from "../commands/check.js";

export const check: Check = (path, text, body) =>
  checkLoop(parseLoop(text, path), body, UNLIMITED).join(", and ");
