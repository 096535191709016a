import { proveByLocks } from "../locks/index.js";
import { onModule } from "./attempt.js";

export const byLocks = onModule("rely-guarantee", proveByLocks);
