import { searchDirectly } from "../direct/index.js";
import { onModule } from "./attempt.js";

export const byExecution = onModule("search", searchDirectly);
