/** One event of the simplex: the tableau, and what was decided from it. */

import { formatLinear, type Naming } from "../../lp/format.js";
import type { Linear } from "../../lp/linear.js";
import type { PivotReason, SimplexEvent, UnknownView } from "../../lp/simplex/events.js";
import {
  type Block,
  listed,
  math,
  paragraph,
  type Row,
  row,
  subscripted,
  type Text,
  text,
} from "./document.js";

/** Of a larger tableau, only the unknowns that the step is about are shown. */
const MOST_ROWS = 16;

type Pivot = SimplexEvent & { kind: "pivot" };

const REASONS: Readonly<Record<PivotReason, string>> = {
  "only-candidate": "it is the only unknown of that row with room to move the right way",
  "fewest-rows": "no other unknown with room to move the right way occurs in fewer rows",
  "least-ratio":
    "it wins a ratio test for a made-up cost, which keeps a long search from wandering",
  bland:
    "it is the first unknown with room to move the right way (Bland's rule, which cannot cycle)",
};

function isSlack({ term }: UnknownView): boolean {
  return term.variables.length > 1;
}

/** A variable keeps its name. Slacks are s₁, s₂, …, unless the input has such names. */
function unknownNames(tableau: readonly UnknownView[], names: readonly string[]): string[] {
  let letters = "s";
  while (names.some((name) => new RegExp(`^${letters}[₀-₉]`).test(name))) letters += "s";
  let slacks = 0;
  return tableau.map((unknown) =>
    isSlack(unknown) ? subscripted(letters, ++slacks) : names[unknown.term.variables[0]],
  );
}

/** How the constraints became a tableau. */
export function describeSlacks(tableau: readonly UnknownView[], names: readonly string[]): Block[] {
  const unknowns = unknownNames(tableau, names);
  const slacks = tableau.flatMap((unknown, index) =>
    isSlack(unknown) ? `${unknowns[index]} = ${formatLinear(unknown.term, (it) => names[it])}` : [],
  );
  if (slacks.length === 0) return [paragraph`Each constraint is a bound on one variable.`];
  const shown = slacks.length > MOST_ROWS ? [...slacks.slice(0, 2), "so on"] : slacks;
  const hasDelta = tableau.some(({ lower, upper }) =>
    [lower, upper].some((bound) => bound && !bound.value.infinitesimal.isZero()),
  );
  const delta = hasDelta
    ? text` A strict bound is moved inwards by ${math("δ")}, a positive number as small as needed.`
    : [];
  return [
    paragraph`Each sum gets a name, so that every constraint is a bound on one unknown:
      ${listed(shown.map(math))}. An unknown with a row is basic, and its value follows from the
      others. Those always keep their bounds; the simplex repairs the basic ones.${delta}`,
  ];
}

export function describeEvent(event: SimplexEvent, names: readonly string[]): Block[] {
  const unknowns = unknownNames(event.tableau, names);
  const nameOf: Naming = (index) => unknowns[index];
  const table = tableOf(event, nameOf);
  const tables = table.length > 0 ? [{ ...TABLEAU, rows: table }] : [];
  return [...tables, paragraph`${decision(event, nameOf)}`];
}

const TABLEAU = {
  kind: "table",
  align: "llrll",
  header: ["unknown", "row", "value", "bounds", ""],
} as const;

function decision(event: SimplexEvent, nameOf: Naming): Text {
  if (event.kind === "pivot") return describePivot(event, nameOf);
  if (event.kind === "feasible") return text`Every unknown is within its bounds.`;
  if (event.row === undefined) {
    return text`No pivot is needed: one constraint is false, or two bounds on one unknown cross.`;
  }
  const stuck = event.tableau[event.row];
  const blocked = (stuck.row as Linear).variables.map((index) => math(nameOf(index)));
  return text`${math(nameOf(event.row))} is ${fault(stuck)}, and nothing can repair it: moving
    ${listed(blocked)} the right way would break a bound. Those bounds and its own contradict each
    other, and the coefficients of the row say how much of each to take.`;
}

function describePivot(
  { tableau, leaving, entering, violated, reason }: Pivot,
  nameOf: Naming,
): Text {
  const [out, into] = [math(nameOf(leaving)), math(nameOf(entering))];
  const length = ({ row }: UnknownView): number => (row as Linear).variables.length;
  const faulty = tableau.filter(fault);
  const rule = faulty.every((other) => length(other) >= length(tableau[leaving]))
    ? " Of the unknowns that are out of bounds, none has a shorter row."
    : " The search has gone on for long, so it no longer takes the shortest row first.";
  const choice = faulty.length > 1 ? rule : "";
  const slope = (tableau[leaving].row as Linear).coefficient(entering).sign;
  const way = slope > 0 === (violated === "lower") ? "Raising" : "Lowering";
  const bound = math(`${tableau[leaving][violated]?.value}`);
  return text`${out} is ${fault(tableau[leaving])}.${choice} ${way} ${into} brings it to ${bound},
    and ${into} is chosen because ${REASONS[reason]}. The row is then solved for ${into}.`;
}

function fault({ value, lower, upper }: UnknownView): string {
  if (lower && value.compare(lower.value) < 0) return "too low";
  return upper && value.compare(upper.value) > 0 ? "too high" : "";
}

function tableOf(event: SimplexEvent, nameOf: Naming): Row[] {
  const { tableau } = event;
  const roles = rolesIn(event);
  return tableau.flatMap((unknown, index) => {
    const role = roles.get(index);
    if (tableau.length > MOST_ROWS && !role) return [];
    const cells = row(
      math(nameOf(index)),
      math(unknown.row ? `= ${formatLinear(unknown.row, nameOf)}` : ""),
      math(`${unknown.value}`),
      math(boundsOn(unknown, nameOf(index))),
      [fault(unknown), role].filter(Boolean).join(", "),
    );
    return { ...cells, tone: role ? (role === "enters" ? "good" : "bad") : undefined };
  });
}

function rolesIn(event: SimplexEvent): Map<number, string> {
  const roles = new Map<number, string>();
  if (event.kind === "pivot") roles.set(event.leaving, "leaves").set(event.entering, "enters");
  if (event.kind === "conflict" && event.row !== undefined) {
    roles.set(event.row, "stuck");
    for (const index of event.tableau[event.row].row?.variables ?? []) roles.set(index, "blocked");
  }
  return roles;
}

function boundsOn({ lower, upper }: UnknownView, name: string): string {
  if (!upper) return lower ? `${name} ≥ ${lower.value}` : "";
  if (lower?.value.compare(upper.value) === 0) return `${name} = ${upper.value}`;
  return `${lower ? `${lower.value} ≤ ` : ""}${name} ≤ ${upper.value}`;
}
