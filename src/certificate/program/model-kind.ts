import { type JsonObject, readChoice, readIndex, reject } from "../json.js";
import { MAX_BOUND } from "./claim.js";

/** What a proof is about: a program's intermediate form, or one of its two transition systems. */
export type ModelKind =
  | { readonly kind: "ir" }
  | { readonly kind: "summary" }
  | { readonly kind: "bounded"; readonly bound: number };

export function readModelKind(model: JsonObject): ModelKind {
  const kind = readChoice(model.kind, ["ir", "summary", "bounded"]);
  if (kind !== "bounded") return { kind };
  const bound = readIndex(model.bound, MAX_BOUND + 1);
  return bound > 0 ? { kind, bound } : reject("malformed certificate: a bound of 0");
}
