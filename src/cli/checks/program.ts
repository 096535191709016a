import { checkProgram } from "../../mc/verify/check.js";
import { describeEstablished } from "../../report/established.js";
import type { Check } from "../commands/check.js";
import { onDisk } from "../program-input.js";

export const check: Check = (path, text, body, { include } = {}) =>
  describeEstablished(checkProgram(onDisk(path, text), body, include));
