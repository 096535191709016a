/** The fields beside the editor: where a loop starts, and what to prove of a program. */

import type { SettingsOptions } from "../src/mc/verify/settings.js";
import type { PlaygroundInput } from "../src/report/explain/playground-input.js";
import { byId } from "./dom.js";

const start = byId<HTMLInputElement>("start");
const property = byId<HTMLSelectElement>("property");
const memoryModel = byId<HTMLSelectElement>("memory-model");
const thread = byId<HTMLInputElement>("thread");
const fair = byId<HTMLInputElement>("fair");
const modular = byId<HTMLInputElement>("modular");

export function writeFields({ kind, options = {}, start: first = "" }: PlaygroundInput): void {
  byId("loop-fields").hidden = kind !== "loop";
  byId("program-fields").hidden = kind !== "program";
  start.value = first;
  property.value = `${options.property ?? "safety"}`;
  memoryModel.value = options.memoryModel ?? "sc";
  thread.value = options.thread ?? "";
  fair.checked = options.fair ?? false;
  modular.checked = options.modularBias ?? true;
  showApplicable();
}

export function showApplicable(): void {
  byId("termination-fields").hidden = property.value !== "termination";
  byId("memory-fields").hidden = property.value === "termination";
}

/** The input with what the fields say now. Options that have no field stay as they were. */
export function readFields(input: PlaygroundInput): PlaygroundInput {
  const isTermination = property.value === "termination";
  const options = {
    ...input.options,
    property: property.value as SettingsOptions["property"],
    memoryModel: isTermination ? undefined : (memoryModel.value as SettingsOptions["memoryModel"]),
    thread: (isTermination && thread.value.trim()) || undefined,
    fair: isTermination && fair.checked,
    modularBias: modular.checked,
  };
  return { ...input, options, start: start.value };
}
