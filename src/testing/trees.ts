/** Arbitraries for syntax trees: drawn by plain code, and shrunk by cutting parts away. */

import fc from "fast-check";

export class Dice {
  constructor(private readonly random: fc.Random) {}

  between(least: number, most: number): number {
    return this.random.nextInt(least, most);
  }

  chance(percent: number): boolean {
    return this.between(0, 99) < percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  /** Runs one of the options, each with a chance in proportion to its whole weight. */
  weighted<Item>(options: readonly (readonly [weight: number, make: () => Item])[]): Item {
    let rest = this.between(
      1,
      options.reduce((sum, [weight]) => sum + weight, 0),
    );
    for (const [weight, make] of options) {
      rest -= weight;
      if (rest <= 0) return make();
    }
    throw new Error("no option has a weight");
  }

  several<Item>(least: number, most: number, make: () => Item): Item[] {
    return Array.from({ length: this.between(least, most) }, make);
  }
}

export interface Node {
  readonly kind: string;
}

/** Kinds of node that can stand in for each other, and the simplest node among them. */
export interface Sort {
  readonly kinds: readonly string[];
  readonly simplest: Node;
}

/**
 * A tree is made of nodes, lists, numbers, flags and names. It must stay meaningful when a list loses
 * an item, a statement gives way to its `body`, `otherwise` or `meanwhile`, a node gives way to a
 * child of its sort, a number moves towards zero, or a flag is cleared.
 */
export function trees<Tree>(
  draw: (dice: Dice) => Tree,
  sorts: readonly Sort[],
): fc.Arbitrary<Tree> {
  return new (class extends fc.Arbitrary<Tree> {
    generate(random: fc.Random): fc.Value<Tree> {
      return new fc.Value(draw(new Dice(random)), undefined);
    }

    canShrinkWithoutContext(_value: unknown): _value is Tree {
      return false;
    }

    shrink(tree: Tree): fc.Stream<fc.Value<Tree>> {
      return fc.stream(smaller(tree, sorts)).map((each) => new fc.Value(each as Tree, undefined));
    }
  })();
}

function* smaller(tree: unknown, sorts: readonly Sort[]): Generator<unknown> {
  if (tree === true) yield false;
  else if (typeof tree === "number" && tree !== 0) yield* new Set([0, tree - Math.sign(tree)]);
  else if (Array.isArray(tree)) yield* smallerLists(tree, sorts);
  else if (typeof tree === "object" && tree !== null) {
    const sort = sorts.find((each) => belongs(tree, each));
    if (sort && JSON.stringify(tree) === JSON.stringify(sort.simplest)) return;
    if (sort) yield* [sort.simplest, ...Object.values(tree).filter((part) => belongs(part, sort))];
    for (const [field, part] of Object.entries(tree)) {
      for (const each of smaller(part, sorts)) yield { ...tree, [field]: each };
    }
  }
}

function* smallerLists(list: readonly unknown[], sorts: readonly Sort[]): Generator<unknown> {
  for (const index of list.keys()) yield list.toSpliced(index, 1);
  for (const [index, item] of list.entries()) {
    for (const inner of blocksOf(item)) yield list.toSpliced(index, 1, ...inner);
  }
  for (const [index, item] of list.entries()) {
    for (const each of smaller(item, sorts)) yield list.with(index, each);
  }
}

function blocksOf(item: unknown): unknown[][] {
  const { body = [], otherwise = [], meanwhile = [] } = item as Record<string, unknown[]>;
  return [body, otherwise, meanwhile].filter((block) => block.length > 0);
}

function belongs(part: unknown, { kinds }: Sort): boolean {
  return kinds.includes((part as Node | undefined)?.kind ?? "");
}
