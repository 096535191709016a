/** The basic types of x86 Linux under each data model. */

import {
  type DataModel,
  type FloatType,
  type IntegerType,
  type PointerType,
  type Type,
  voidType,
} from "./types.js";

export class Target {
  readonly pointerSize: number;
  readonly bool: IntegerType;
  readonly char: IntegerType;
  readonly int: IntegerType;
  readonly long: IntegerType;
  readonly size: IntegerType;
  readonly pointerDifference: IntegerType;
  readonly wideChar: IntegerType;
  /** By rank, from `signed char`. */
  readonly signed: readonly IntegerType[];
  readonly unsigned: readonly IntegerType[];
  readonly floats: Readonly<Record<"float" | "double" | "long double", FloatType>>;

  constructor(dataModel: DataModel) {
    const word = dataModel === "LP64" ? 8 : 4;
    const sizes = { char: 1, short: 2, int: 4, long: word, "long long": 8, __int128: 16 };
    const widths = Object.entries(sizes).filter(([, size]) => size <= 2 * word);
    const family = (signed: boolean): IntegerType[] =>
      widths.map(([base, size], index) => {
        const name = signed ? base.replace("char", "signed char") : `unsigned ${base}`;
        const align = size === 8 ? word : size;
        return { kind: "integer", name, size, align, bits: 8 * size, signed, rank: index + 1 };
      });
    this.pointerSize = word;
    this.signed = family(true);
    this.unsigned = family(false);
    this.bool = { ...this.unsigned[0], name: "_Bool", bits: 1, rank: 0 };
    this.char = { ...this.signed[0], name: "char" };
    [, , this.int, this.long] = this.signed;
    this.size = this.unsigned[word === 8 ? 3 : 2];
    this.pointerDifference = word === 8 ? this.long : this.int;
    this.wideChar = word === 8 ? this.int : this.long;
    const [size, align] = word === 8 ? [16, 16] : [12, 4];
    this.floats = {
      float: { kind: "float", name: "float", size: 4, align: 4, rank: 1 },
      double: { kind: "float", name: "double", size: 8, align: word, rank: 2 },
      "long double": { kind: "float", name: "long double", size, align, rank: 3 },
    };
  }

  pointer(target: Type): PointerType {
    return { kind: "pointer", target, size: this.pointerSize };
  }

  family(signed: boolean): readonly IntegerType[] {
    return signed ? this.signed : this.unsigned;
  }

  /** The type that keywords such as `long unsigned int` name, or undefined if they name none. */
  named(words: readonly string[]): Type | undefined {
    if (words.length === 0 || (words.length === 1 && words[0] === "int")) return this.int;
    if (words.includes("_Complex")) return unsupported("complex numbers are not supported");
    const signs: string[] = words.filter((word) => word === "signed" || word === "unsigned");
    const base = words
      .filter((word) => !signs.includes(word))
      .sort()
      .join(" ");
    if (signs.length === 0) {
      if (base === "void") return voidType;
      if (base === "char") return this.char;
      if (base === "_Bool") return this.bool;
      if (base === "float" || base === "double") return this.floats[base];
      if (base === "double long") return this.floats["long double"];
    }
    const index = ranks.findIndex((spellings) => spellings.includes(base));
    if (index < 0 || signs.length > 1) return undefined;
    return this.family(signs[0] !== "unsigned")[index] ?? unsupported("ILP32 has no __int128");
  }
}

const ranks = [
  ["char"],
  ["short", "int short"],
  ["int", ""],
  ["long", "int long"],
  ["long long", "int long long"],
  ["__int128"],
];

export function unsupported(reason: string): Type {
  return { kind: "unsupported", reason };
}
