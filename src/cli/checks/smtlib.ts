import { checkScript } from "../../formats/smtlib/check.js";
import type { Check } from "../commands/check.js";
import { inTime } from "./in-time.js";

export const check: Check = ({ file, text }, body, { timeout }) => {
  const statuses = inTime(timeout, () => checkScript(file, text, body));
  return statuses.length === 1
    ? `${file} is ${statuses[0]}`
    : `the answers to ${file} are ${statuses.join(", ")}`;
};
