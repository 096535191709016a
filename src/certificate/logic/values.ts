/** Checks the answers that consist of values: a model of formulas, and a derivation of `false`. */

import {
  type Call,
  type Formula,
  type Graph,
  type Rule,
  termsOf,
  Valuation,
} from "../../logic/formula.js";
import type { Model } from "../../lp/constraint.js";
import { Rational } from "../../lp/rational.js";
import { readIndex, readList, readRational, reject } from "../json.js";
import { within } from "./proof.js";

export function checkModel(graph: Graph, assertions: readonly Formula[], model: unknown): void {
  const valuation = new Valuation(graph, readModel(graph, model), assertions);
  const failed = assertions.findIndex((assertion) => !valuation.holds(assertion));
  if (failed >= 0) reject(`assertion ${failed + 1} is false in the model`);
}

/** Each instance of a rule may use the facts that earlier ones derived. The last derives `false`. */
export function checkDerivation(graph: Graph, rules: readonly Rule[], derivation: unknown): void {
  const facts = new Set<string>();
  for (const [index, instance] of readList(derivation).entries()) {
    within(`step ${index}`, () => {
      const [number, values] = readList(instance, 2);
      const rule = rules[readIndex(number, rules.length)];
      const valuation = new Valuation(graph, readModel(graph, values), termsOf(rule));
      const factOf = (call: Call): string =>
        [call.relation, ...call.arguments.map((term) => valuation.of(term))].join();
      if (!valuation.holds(rule.constraint)) reject("the clause's constraint is false");
      if (!rule.body.every((call) => facts.has(factOf(call)))) {
        reject("the clause's body needs a fact that was not derived");
      }
      facts.add(rule.head ? factOf(rule.head) : "false");
    });
  }
  if (!facts.has("false")) reject("the derivation does not reach false");
}

/** `[node, value, node, value, …]`. */
function readModel({ nodes }: Graph, value: unknown): Model {
  const list = readList(value);
  const model = new Map<number, Rational>();
  for (let at = 0; at < list.length; at += 2) {
    const index = readIndex(list[at], nodes.length);
    const [node, number] = [nodes[index], readRational(list[at + 1])];
    if (node.kind !== "variable") reject(`node ${index} is not a variable`);
    const isBit = number.isZero() || number.equals(Rational.ONE);
    if (node.sort === "Bool" ? !isBit : node.sort === "Int" && !number.isInteger()) {
      reject(`${number} is not a value of sort ${node.sort}`);
    }
    model.set(index, number);
  }
  return model;
}
