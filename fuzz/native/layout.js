// Random structures and unions have the sizes, alignments and offsets that GCC gives them.

import fc from "fast-check";
import { analyse } from "../../src/c/analyse.js";
import { alignOf, preferredAlignOf, sizeOf } from "../../src/c/type/types.js";
import { DATA_MODELS, runNatively } from "./gcc.js";

const INTEGER_BITS = { _Bool: 1, char: 8, short: 16, int: 32, long: 32, "long long": 64 };
const SCALARS = [...Object.keys(INTEGER_BITS), "float", "double", "long double", "void *"];

const sometimes = (arbitrary, freq = 5) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: freq - 1 }, arbitrary);
const flag = (freq) => sometimes(fc.constant(true), freq);
const alignment = fc.constantFrom(1, 2, 4, 8, 16);
const attributes = { packed: flag(8), aligned: sometimes(alignment, 8) };

const member = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({
      // A number counts back to an earlier record.
      base: fc.oneof(fc.constantFrom(...SCALARS, "long long"), fc.integer({ min: 1, max: 4 })),
      atomic: flag(3),
      volatile: flag(5),
      typedefAligned: sometimes(alignment, 10),
      length: sometimes(fc.nat(3)),
      ...attributes,
    }),
  },
  fc.record({
    base: fc.constantFrom(...Object.keys(INTEGER_BITS)),
    width: fc.oneof(fc.nat(64), fc.constantFrom(0, 8, 16, 32, 64)),
    unnamed: flag(5),
    ...attributes,
  }),
);

const record = fc.record({
  keyword: fc.constantFrom("struct", "struct", "union"),
  members: fc.oneof(...[2, 6].map((maxLength) => fc.array(member, { minLength: 1, maxLength }))),
  flexible: sometimes(fc.constantFrom(...SCALARS), 12),
  pack: sometimes(alignment),
  ...attributes,
});

function attributeText({ packed, aligned }) {
  const list = [packed && "packed", aligned && `aligned(${aligned})`].filter(Boolean);
  return list.length > 0 ? ` __attribute__((${list.join(", ")}))` : "";
}

/** The definition of the type `Rn` and the variable `rn`, and the members that have names. */
function define(shape, index) {
  const typedefs = [];
  const named = [];
  const lines = shape.members.map((part, at) => {
    const { base, width, length } = part;
    const name = `m${at}`;
    if (width !== undefined) {
      const bits = Math.min(width, INTEGER_BITS[base]);
      const hasName = bits > 0 && !part.unnamed;
      if (hasName) named.push({ name, isBitField: true });
      return `${base} ${hasName ? name : ""} : ${bits}${attributeText(part)};`;
    }
    named.push({ name });
    let type = typeof base === "string" ? base : base > index ? "int" : `R${index - base}`;
    if (part.atomic) type = `_Atomic(${type})`;
    if (part.volatile) type = `${type} volatile`;
    // GCC rejects an array whose elements are aligned to more than their size.
    if (part.typedefAligned && (length === undefined || part.typedefAligned === 1)) {
      typedefs.push(
        `typedef ${type} T${index}_${at}${attributeText({ aligned: part.typedefAligned })};`,
      );
      type = `T${index}_${at}`;
    }
    return `${type} ${name}${length === undefined ? "" : `[${length}]`}${attributeText(part)};`;
  });
  if (shape.flexible && shape.keyword === "struct" && named.length > 0) {
    lines.push(`${shape.flexible} rest[];`);
    named.push({ name: "rest" });
  }
  const body = `typedef ${shape.keyword} { ${lines.join(" ")} }${attributeText(shape)} R${index};`;
  const pack = `#pragma pack(${shape.pack ?? ""})`;
  return { text: [...typedefs, pack, body, `R${index} r${index};`].join("\n"), named };
}

const PRELUDE = `int printf(const char *, ...);
static void first_bit(unsigned char *bytes) {
  int bit = 0;
  while (!(bytes[bit / 8] >> bit % 8 & 1)) bit++;
  bytes[bit / 8] = 0;
  printf(" %d", bit);
}`;

function printer({ named }, index) {
  const bits = named.map(({ name, isBitField }) =>
    isBitField
      ? `r${index}.${name} = 1; first_bit((void *) &r${index});`
      : `printf(" %zu", 8 * __builtin_offsetof(R${index}, ${name}));`,
  );
  const sizes = `sizeof(R${index}), _Alignof(R${index}), __alignof__(R${index})`;
  return `printf("%zu %zu %zu", ${sizes}); ${bits.join(" ")} printf("\\n");`;
}

export const layouts = {
  name: "layout",
  inputs: fc.record({
    records: fc.array(record, { minLength: 1, maxLength: 100, size: "max" }),
    dataModel: fc.constantFrom(...DATA_MODELS),
  }),
  test({ records, dataModel }, { note }) {
    const definitions = records.map(define);
    const source = definitions.map(({ text }) => text).join("\n");
    const main = `int main(void) {\n${definitions.map(printer).join("\n")}\n}`;
    const expected = runNatively(`${source}\n${PRELUDE}\n${main}`, dataModel).split("\n");
    const options = { dataModel, integers: "c", defines: [], includeFolders: [] };
    const { objects } = analyse("layout.c", source, options);
    definitions.forEach((_, index) => {
      const { type } = objects.get(`r${index}`);
      const bits = type.record.layout.fields.map(
        (field) => 8 * field.offset + (field.bitOffset ?? 0),
      );
      const actual = [sizeOf(type), alignOf(type), preferredAlignOf(type), ...bits].join(" ");
      note("records");
      if (actual === expected[index]) return;
      const recent = definitions.slice(Math.max(index - 4, 0), index + 1).map(({ text }) => text);
      throw new Error(
        `The size, alignments and bit offsets of R${index} are ${actual}, but ${expected[index]} in GCC.\n${recent.join("\n")}`,
      );
    });
  },
};
