import fc from "fast-check";
import { expect, it } from "vitest";
import { conjunction, simplified } from "../../src/report/disjunction.js";

const ATOMS = ["a", "b", "c", "d"];
const opposite = (text) => (text.startsWith("¬") ? text.slice(1) : `¬${text}`);
const parse = (texts) => texts.map((text) => ({ text, negation: opposite(text) }));

/** The truth table over all values of the atoms. */
function table(disjuncts) {
  return Array.from({ length: 2 ** ATOMS.length }, (_, bits) => {
    const isTrue = ({ text }) =>
      Boolean((bits >> ATOMS.indexOf(text.at(-1))) & 1) !== (text[0] === "¬");
    return disjuncts.some((literals) => literals.every(isTrue));
  });
}

it("merges cases that differ in one opposite condition", () => {
  const cases = [parse(["a", "b"]), parse(["a", "¬b"]), parse(["a", "c"])];
  expect(simplified(cases).map(conjunction)).toEqual(["a"]);
});

it("never changes what a disjunction means", () => {
  const disjunct = fc.subarray([...ATOMS, ...ATOMS.map(opposite)], { maxLength: 4 }).map(parse);
  fc.assert(
    fc.property(fc.array(disjunct, { maxLength: 8 }), (disjuncts) => {
      expect(table(simplified(disjuncts))).toEqual(table(disjuncts));
    }),
  );
});
