import { complete } from "../../src/lp/budget.js";
import { settingsOf } from "../../src/mc/verify/settings.js";
import { moduleOf } from "../../src/mc/verify/sources.js";
import { buildModel } from "../../src/model/build.js";

export function moduleFor(text, options = {}) {
  return moduleOf({ file: "test.c", text }, settingsOf(options).claim);
}

export function modelOf(text, { model, ...options }, budget?) {
  const { property = "safety", fair } = options;
  return complete(buildModel(moduleFor(text, options), { property, fair, model }, budget));
}
