import { probeDirectly, searchDirectly } from "../direct/index.js";
import { onModule } from "./attempt.js";

export const byExecution = onModule("search", searchDirectly);

export const byProbes = onModule("search", probeDirectly);
