/** An SMT-LIB script as something to explain: Horn clauses, or one conjunction of constraints. */

import {
  type Expression,
  ExpressionReader,
  fail,
  headOf,
} from "../../formats/smtlib/expression.js";
import type { Value } from "../../formats/smtlib/operators.js";
import { isQuestion, Script } from "../../formats/smtlib/script.js";
import { dependencyOrder, describeCycle } from "../../horn/clause.js";
import { linearClauses } from "../../horn/rules.js";
import { variableOf } from "../../logic/substitute.js";
import type { Budget } from "../../lp/budget.js";
import type { Naming } from "../../lp/format.js";
import type { Position } from "../../lp/input-error.js";
import type { Variable } from "../../lp/linear.js";
import type { Problem } from "../../lp/problem.js";
import type { HornSystem } from "./horn.js";

const ONLY_CONJUNCTIONS =
  "a Farkas sum explains conjunctions of linear constraints over one sort, Int or Real; " +
  "`heddle solve` also takes Boolean structure, `div` and `mod`";

/** What the first `check-sat` asks. */
export function readScript(file: string, text: string, budget: Budget): HornSystem | Problem {
  const reader = new ExpressionReader(file, text);
  const script = new Script(budget);
  /** Where each assertion in force is. */
  const places: Position[] = [];
  let command = reader.next();
  for (; command && !isQuestion(command) && headOf(command) !== "exit"; command = reader.next()) {
    if (!script.execute(command) && !/^(set-|get-|echo$)/.test(headOf(command))) {
      fail(command, `the command \`${headOf(command)}\` cannot be explained`);
    }
    if (headOf(command) === "assert") places.push(command);
    places.length = script.rules.length + script.assertions.length;
  }
  if (places.length === 0) fail({ file, line: 1, column: 1 }, "the script asserts nothing");
  if (script.isHorn) return hornSystem(script, places);
  return conjunction(script, places, command && isQuestion(command) ? command : undefined);
}

function hornSystem(script: Script, places: readonly Position[]): HornSystem {
  const { formulas, relations, rules } = script;
  const names = relations.map(({ name }) => name);
  const order = dependencyOrder(rules);
  if (order.kind === "cycle") {
    const first = rules.findIndex(({ head }) => head?.relation === order.relations[0]);
    fail(places[first], describeCycle(order.relations.map((relation) => names[relation])));
  }
  const linear = linearClauses(script);
  if (!linear) {
    const first = rules.findIndex((rule) => !linearClauses({ formulas, relations, rules: [rule] }));
    return fail(places[Math.max(first, 0)], ONLY_CONJUNCTIONS);
  }
  return { ...linear, relations: names, namings: rules.map(({ variables }) => naming(variables)) };
}

/** An argument that is not a plain variable has been given one, which has no name yet. */
function naming(variables: ReadonlyMap<string, Value>): Naming {
  const names = new Map([...variables].map(([name, { term }]) => [variableOf(term), name]));
  return (variable) => {
    if (!names.has(variable)) names.set(variable, `arg${names.size - variables.size + 1}`);
    return names.get(variable) as string;
  };
}

function conjunction(script: Script, places: readonly Position[], question?: Expression): Problem {
  const { formulas, assertions, constants } = script;
  const asked = question ? script.question(question) : assertions.map(({ formula }) => formula);
  const numeric = constants.filter(({ sort }) => sort !== "Bool");
  const numbers = new Map(numeric.map(({ term }, index) => [variableOf(term), index]));
  const constraints = asked.flatMap((constraint, index) => {
    const rules = [{ head: undefined, body: [], constraint }];
    const linear = linearClauses({ formulas, relations: [], rules });
    if (!linear) return fail(places[index] ?? question, ONLY_CONJUNCTIONS);
    return linear.clauses[0].constraints.map(({ term, relation }) => ({
      term: term.rename((variable) => numbers.get(variable) as Variable),
      relation,
      name: assertions[index]?.name,
    }));
  });
  const integers = new Set([...numeric.keys()].filter((index) => numeric[index].sort === "Int"));
  return { names: numeric.map(({ name }) => name), integers, constraints };
}
