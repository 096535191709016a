import type { Rational } from "../../lp/rational.js";
import type { Cube, StateSet, Whereabouts } from "../../program/assertion.js";

const BUCKET_SIZE = 6;

type Key = number | string | undefined;

/** A trie over the cubes' locations and values. A bucket is split when it is first looked into. */
interface Node {
  readonly members: number[];
  column: number;
  children?: Map<Key, Node>;
}

/** Finds the cubes of a large set whose fixed locations and values agree with a state's. */
export class CubeIndex {
  private readonly root: Node;
  private readonly threadCount: number;

  constructor(private readonly set: StateSet) {
    this.root = { members: [...set.cubes.keys()], column: 0 };
    this.threadCount = set.cubes[0]?.locations.length ?? 0;
  }

  /** Includes every cube that can hold a state at `locations` with the values that are `known`. */
  candidates(
    locations: readonly Whereabouts[],
    known: (variable: number) => Rational | undefined,
  ): number[] {
    const found: number[] = [];
    const pending = [this.root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const children = node.children ?? this.split(node);
      if (!children) {
        for (const member of node.members) found.push(member);
        continue;
      }
      const { column } = node;
      const key =
        column < this.threadCount
          ? locationKey(locations[column])
          : valueKey(known(this.set.variables[column - this.threadCount]));
      if (key === undefined) {
        pending.push(...children.values());
        continue;
      }
      const open = children.get(undefined);
      const exact = children.get(key);
      if (open) pending.push(open);
      if (exact) pending.push(exact);
    }
    return found;
  }

  private split(node: Node): Map<Key, Node> | undefined {
    const { cubes, variables } = this.set;
    if (node.members.length <= BUCKET_SIZE) return undefined;
    for (; node.column < this.threadCount + variables.length; node.column++) {
      const first = this.key(cubes[node.members[0]], node.column);
      if (node.members.every((member) => this.key(cubes[member], node.column) === first)) continue;
      node.children = new Map();
      for (const member of node.members.splice(0)) {
        const key = this.key(cubes[member], node.column);
        const child = node.children.get(key);
        if (child) child.members.push(member);
        else node.children.set(key, { members: [member], column: node.column + 1 });
      }
      break;
    }
    return node.children;
  }

  private key({ locations, values }: Cube, column: number): Key {
    return column < this.threadCount
      ? locationKey(locations[column])
      : valueKey(values[column - this.threadCount]);
  }
}

function locationKey(whereabouts: Whereabouts): Key {
  return typeof whereabouts === "number" ? whereabouts : undefined;
}

function valueKey(value: Rational | undefined): Key {
  return value && (value.toSafeInteger() ?? value.toString());
}
