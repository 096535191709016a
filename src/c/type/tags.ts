/** Structures, unions and enumerations. */

import { InputError } from "../../lp/input-error.js";
import type { EnumSyntax, Member, RecordSyntax } from "../parse/syntax.js";
import { checkLimit } from "../preprocess/limits.js";
import type { Token } from "../preprocess/token.js";
import {
  isPacked,
  requestedAlignment,
  typeAlignment,
  typeRefusal,
  withMode,
} from "./attributes.js";
import { withRuns } from "./bit-runs.js";
import { checkStaticAssertion } from "./declarations.js";
import { integerConstant, typedConstant } from "./expressions.js";
import { layOut, type MemberShape } from "./layout.js";
import { completeSize, refusalOf } from "./relations.js";
import { attributesOf, resolveDeclarator, resolveSpecifiers } from "./resolve.js";
import type { Scope } from "./scope.js";
import { unsupported } from "./target.js";
import {
  type IntegerType,
  type RecordDefinition,
  type RecordType,
  sizeOf,
  type Type,
  wrap,
} from "./types.js";
import { withFixedLength } from "./variable-length.js";

/** `alone` is for `struct S;`, which declares a new type even if an outer scope has that tag. */
export function resolveRecord(scope: Scope, syntax: RecordSyntax, alone: boolean): Type {
  const type = taggedRecord(scope, syntax, alone || syntax.members !== undefined);
  if (syntax.members === undefined) return type;
  const { record } = type;
  const members: MemberShape[] = [];
  let refusal = typeRefusal(syntax.attributes);
  for (const member of syntax.members) {
    if (member.kind === "static-assertion") checkStaticAssertion(scope, member);
    else
      for (const shape of shapes(scope, member, isPacked(syntax.attributes))) members.push(shape);
  }
  if (record.layout !== undefined || record.refusal !== undefined) {
    throw new InputError(syntax.token, `${record.keyword} ${record.tag} is defined twice`);
  }
  checkLimit("members", members.length, syntax.token);
  let depth = 0;
  for (const member of members) {
    if (sizeOf(member.type) === undefined) refusal ??= refusalOf(member.type);
    depth = Math.max(depth, depthOf(scope, member.type));
  }
  checkLimit("nesting", depth + 1, syntax.token);
  scope.unit.recordDepths.set(record, depth + 1);
  if (refusal !== undefined) record.refusal = refusal;
  else {
    const aligned = typeAlignment(scope, syntax.attributes);
    const layout = layOut(record.keyword, members, aligned, scope.target.pointerSize, syntax.pack);
    record.layout = { ...layout, fields: withRuns(record.keyword, members, layout.fields) };
  }
  checkLimit("objectSize", record.layout?.size ?? 0, syntax.token);
  return type;
}

function depthOf(scope: Scope, type: Type): number {
  if (type.kind === "array") return 1 + depthOf(scope, type.element);
  return type.kind === "record" ? (scope.unit.recordDepths.get(type.record) ?? 0) : 0;
}

function taggedRecord(scope: Scope, { kind, tag }: RecordSyntax, here: boolean): RecordType {
  const known =
    tag && (here ? scope.tags.get(tag.text) : scope.find(({ tags }) => tags.get(tag.text)));
  if (tag !== undefined && known !== undefined) {
    if (known.kind === "record" && known.record.keyword === kind) return known;
    throw new InputError(tag, `'${tag.text}' is not the tag of a ${kind}`);
  }
  const record: RecordDefinition = { keyword: kind, tag: tag?.text, layout: undefined };
  const type: RecordType = { kind: "record", record };
  if (tag !== undefined) scope.tags.set(tag.text, type);
  return type;
}

function shapes(scope: Scope, { specifiers, declarators }: Member, packed: boolean): MemberShape[] {
  const base = resolveSpecifiers(scope, specifiers);
  const { named } = specifiers;
  if (declarators.length === 0) {
    if ((named?.kind !== "struct" && named?.kind !== "union") || named.tag !== undefined) return [];
    // GCC ignores the attributes of an anonymous member.
    const alignments = specifiers.attributes.filter(({ token }) => token.text === "_Alignas");
    const aligned = requestedAlignment(scope, alignments);
    return [{ name: undefined, type: base, width: undefined, packed, aligned }];
  }
  return declarators.map(({ declarator, width }) => {
    const attributes = attributesOf(specifiers, declarator);
    const declared = withFixedLength(resolveDeclarator(scope, base, specifiers, declarator));
    const refusal = typeRefusal(attributes) ?? (width && bitFieldRefusal(declared));
    const near = declarator.name ?? specifiers.first;
    const type = refusal === undefined ? memberType(declared, near) : unsupported(refusal);
    return {
      name: declarator.name?.text,
      type,
      width: width && bitWidth(integerConstant(scope, width), type, declarator.name, near),
      packed: packed || isPacked(attributes),
      aligned: requestedAlignment(scope, attributes),
    };
  });
}

function bitFieldRefusal({ aligned }: Type): string | undefined {
  return aligned === undefined ? undefined : "a bit-field of an aligned typedef is not supported";
}

function memberType(type: Type, near: Token): Type {
  if (type.kind === "void" || type.kind === "function") {
    throw new InputError(
      near,
      `a member cannot be ${type.kind === "void" ? "void" : "a function"}`,
    );
  }
  // The elements of an array are complete already, and its length may be left open.
  if (type.kind !== "array" && refusalOf(type) === undefined) completeSize(type, near);
  return type;
}

function bitWidth(width: bigint, type: Type, name: Token | undefined, near: Token): number {
  const fits =
    type.kind === "integer" && width <= type.bits && width >= (name === undefined ? 0 : 1);
  if (fits || type.kind === "unsupported") return Number(width);
  throw new InputError(near, "a bit-field is an integer, of a width from 1 to that of its type");
}

/** As in GCC, it is `unsigned int` unless a value is negative or too large. */
export function resolveEnum(
  scope: Scope,
  { token, tag, enumerators, attributes }: EnumSyntax,
): Type {
  const { target } = scope;
  if (enumerators === undefined) {
    const known = tag && scope.find(({ tags }) => tags.get(tag.text));
    if (known?.kind === "record")
      throw new InputError(token, `'${tag?.text}' is not the tag of an enum`);
    if (known !== undefined) return known;
    // GNU C lets an enumeration be named before it is defined. Most turn out to be `unsigned int`.
    const presumed = { ...target.unsigned[2], enumeration: token };
    if (tag !== undefined) scope.tags.set(tag.text, presumed);
    return presumed;
  }
  const fits = (value: bigint, type: IntegerType): boolean => wrap(value, type) === value;
  const values: bigint[] = [];
  let last = { value: -1n, type: target.int };
  for (const { name, value: written } of enumerators) {
    const { value, type } = written
      ? typedConstant(scope, written)
      : { ...last, value: last.value + 1n };
    last = { value, type: fits(value, target.int) ? target.int : type };
    if (!fits(value, last.type) && !scope.unit.unbounded)
      throw new InputError(name, "this enumerator overflows");
    scope.bind(name, { kind: "enumerator", ...last });
    values.push(value);
  }
  const candidates = target
    .family(values.some((value) => value < 0n))
    .slice(isPacked(attributes) ? 0 : 2, 5);
  const integer = candidates.find((candidate) => values.every((value) => fits(value, candidate)));
  if (integer === undefined)
    throw new InputError(token, "no integer type holds all of these enumerators");
  enumerators.forEach(({ name }, index) => {
    const value = values[index];
    if (!fits(value, target.int))
      scope.names.set(name.text, { kind: "enumerator", value, type: integer });
  });
  const refusal =
    typeRefusal(attributes) ??
    (requestedAlignment(scope, attributes) > 0 ? "an aligned enum is not supported" : undefined);
  const type =
    refusal === undefined
      ? withMode(scope, { ...integer, enumeration: token }, attributes)
      : unsupported(refusal);
  const earlier = tag && scope.tags.get(tag.text);
  if (earlier === undefined) {
    if (tag !== undefined) scope.tags.set(tag.text, type);
    return type;
  }
  if (earlier.kind === "integer" && type.kind === "integer" && earlier.name === type.name)
    return earlier;
  throw new InputError(token, `define enum ${tag?.text} before its first use`);
}
