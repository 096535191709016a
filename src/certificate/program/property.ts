/** The properties, and lists of them. */

export const PROPERTIES = [
  "safety",
  "termination",
  "no-data-race",
  "no-deadlock",
  "memory-safety",
  "no-overflow",
  "no-undefined",
  "no-abort",
] as const;

export type Property = (typeof PROPERTIES)[number];

/** One name, or several with commas between them. */
export type PropertyList = Property | `${Property},${string}`;

/** What `all` stands for. A correct program may run for ever, and may exit with a failure. */
export const ALL = PROPERTIES.filter((name) => name !== "termination" && name !== "no-abort");

/** Each of these needs a transition system of its own. The others are all kinds of failure. */
const SOLITARY: readonly Property[] = ["termination", "no-data-race", "no-deadlock"];

export function namesOf(list: PropertyList): Property[] {
  return list.split(",") as Property[];
}

export function listOf(names: readonly Property[]): PropertyList {
  return names.join(",") as PropertyList;
}

/** The names in groups, each of which one transition system can cover. */
export function modelGroups(names: readonly Property[]): Property[][] {
  const failures = names.filter((name) => !SOLITARY.includes(name));
  const alone = names.filter((name) => SOLITARY.includes(name)).map((name) => [name]);
  return failures.length > 0 ? [failures, ...alone] : alone;
}
