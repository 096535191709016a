import { reject } from "../../certificate/json.js";
import { checkProgram, MIGRATION_SECONDS } from "../../mc/verify/check.js";
import { describeEstablished } from "../../report/established.js";
import type { Check } from "../commands/check.js";
import { withinLimits } from "../limits.js";
import { onDisk } from "../program-input.js";
import { inTime } from "./in-time.js";

export const check: Check = async (source, body, { include, timeout }) => {
  const checked = inTime(timeout, (budget) => checkProgram(onDisk(source), body, budget, include));
  if (!("outdated" in checked)) return describeEstablished(checked);
  const { migrate, notProved } = await import("../../mc/verify/migrate.js");
  const migrated = withinLimits(
    timeout ?? process.uptime() + MIGRATION_SECONDS,
    (budget) => migrate(checked, budget),
    (reason) => reject(notProved(reason)),
  );
  return describeEstablished(migrated);
};
