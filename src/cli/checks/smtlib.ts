import { checkScript } from "../../formats/smtlib/check.js";
import type { Check } from "../commands/check.js";

export const check: Check = (path, text, body) => {
  const statuses = checkScript(path, text, body);
  return statuses.length === 1
    ? `${path} is ${statuses[0]}`
    : `the answers to ${path} are ${statuses.join(", ")}`;
};
