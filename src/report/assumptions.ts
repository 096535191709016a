/** A verdict's assumptions for a person: one line for each kind, however many places it has. */

const AT_A_PLACE = /^(.*) \((.+:\d+)\)$/;

export function groupAssumptions(assumptions: readonly string[]): string[] {
  const kinds = new Map<string, string[]>();
  for (const assumption of assumptions) {
    const [, kind = assumption, place] = AT_A_PLACE.exec(assumption) ?? [];
    kinds.set(kind, [...(kinds.get(kind) ?? []), ...(place ? [place] : [])]);
  }
  return [...kinds].map(([kind, places]) => {
    if (places.length <= 1) return places.length === 0 ? kind : `${kind} (${places[0]})`;
    return `${kind} (${places.length} places, the first at ${places[0]})`;
  });
}
