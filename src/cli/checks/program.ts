import { checkProgram } from "../../mc/verify/check.js";
import { describeEstablished } from "../../report/established.js";
import type { Check } from "../commands/check.js";
import { onDisk } from "../program-input.js";

export const check: Check = (source, body, { include }) =>
  describeEstablished(checkProgram(onDisk(source), body, include));
