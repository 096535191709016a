/** Writes the certificate that `checkProgram` reads. Its parts can come from different threads. */

import { seal } from "../../certificate/envelope.js";
import type { JsonObject } from "../../certificate/json.js";
import { type Claim, narrowed, writeClaim } from "../../certificate/program/claim.js";
import {
  listOf,
  namesOf,
  type Property,
  type PropertyList,
} from "../../certificate/program/property.js";
import { writeProgram } from "../../certificate/program/stored.js";
import { printModule } from "../../ir/print.js";
import type { Decision } from "./decide.js";

export { writeInputs } from "../../certificate/program/inputs.js";

/** One proof, with the model that it is about. */
export type Part = {
  readonly property: PropertyList;
  readonly settles: readonly Property[];
  readonly model: JsonObject;
  readonly proof: JsonObject;
};

/** An `unknown` has none. */
export function partOf({ group, properties, outcome }: Decision): Part | undefined {
  const { finding, module, lowered } = outcome;
  if (finding.verdict === "unknown") return undefined;
  const model = lowered
    ? { ...lowered.model, content: writeProgram(lowered.program) }
    : { kind: "ir", content: printModule(module, { positions: false }) };
  return { property: group, settles: properties, model, proof: finding.proof };
}

/** It claims the properties that the parts settle. Of two parts that settle one, the earlier counts. */
export function sealParts(
  text: string,
  claim: Claim,
  inputs: JsonObject,
  given: readonly Part[],
): string | undefined {
  const parts = given
    .map((part) => {
      const isFirst = (name: Property) =>
        given.find(({ settles }) => settles.includes(name)) === part;
      return { ...part, settles: part.settles.filter(isFirst) };
    })
    .filter(({ settles }) => settles.length > 0);
  if (parts.length === 0) return undefined;
  const names = namesOf(claim.property).filter((name) =>
    parts.some(({ settles }) => settles.includes(name)),
  );
  const [{ property, model, proof }] = parts;
  const isSingle = names.length === 1 && property === names[0];
  return seal("program", text, {
    options: writeClaim(narrowed(claim, listOf(names))),
    inputs,
    ...(isSingle ? { model, proof } : { parts }),
  });
}
