// Random C from a grammar of templates. Each sort has a list of leaves and a list of branches. In a
// template, `$B` is a block, `$X` any other sort, and `#` a number that no other template gets.

import { trees } from "../../src/testing/trees.js";

export const INPUTS = `unsigned a = __VERIFIER_nondet_uint();
  unsigned b = __VERIFIER_nondet_uint();`;

const DECLARATIONS = "void reach_error(void);\nunsigned __VERIFIER_nondet_uint(void);\n";
const HOLE = /\$([A-Z])/g;

/** `observed` are expressions that show the state. `frame` makes a program of the statements. */
export function dialect(grammar, observed, frame) {
  const sorts = Object.keys(grammar)
    .filter((kind) => kind !== "statement")
    .map((kind) => ({ kinds: [kind], simplest: { kind, template: grammar[kind][0][0] } }));
  const drawTree = (dice) => ({
    body: dice.several(2, 6, () => draw(dice, grammar, "statement", dice.pick([2, 2, 3]))),
    inputs: { a: dice.between(0, 5), b: dice.between(0, 5) },
  });
  return {
    observed,
    trees: trees(drawTree, sorts),
    print: ({ body }, last) => DECLARATIONS + frame([...printAll(body), last]),
  };
}

/** A node has its template, and a field for each hole. */
function draw(dice, grammar, kind, height) {
  const [leaves, branches = leaves] = grammar[kind];
  const grows = height > 0 && dice.chance(kind === "statement" ? 90 : 55);
  const template = dice.pick(grows ? branches : leaves);
  const part = (sort) =>
    sort === "B"
      ? dice.several(1, 2, () => draw(dice, grammar, "statement", height - 1))
      : draw(dice, grammar, sort, height - 1);
  const parts = holesOf(template).map(({ field, sort }) => [field, part(sort)]);
  return { kind, template, ...Object.fromEntries(parts) };
}

/** The first block is the `body`, which the shrinker can put in the place of its statement. */
function holesOf(template) {
  const sorts = [...template.matchAll(HOLE)].map(([, sort]) => sort);
  return sorts.map((sort, at) => ({
    sort,
    field: at === sorts.indexOf("B") ? "body" : `part${at}`,
  }));
}

function printAll(statements) {
  let number = 0;
  const print = (node) => {
    if (Array.isArray(node)) return node.map(print).join(" ") || ";";
    const holes = holesOf(node.template);
    return node.template
      .replaceAll("#", number++)
      .replace(HOLE, () => print(node[holes.shift().field]));
  };
  return statements.map(print);
}
