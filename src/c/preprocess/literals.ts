/** The values of number, character and string tokens. */

import { InputError } from "../../lp/input-error.js";
import { describeToken, type Token } from "./token.js";

interface IntegerLiteral {
  readonly value: bigint;
  readonly decimal: boolean;
  readonly unsigned: boolean;
  /** How many times the suffix says `l`. */
  readonly longs: number;
}

const integerPattern = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?)(l{0,2})(u?)$/i;
const floatPattern =
  /^(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+|0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)p[+-]?\d+)([fl]?)$/i;

/** Undefined if the number is not an integer. */
export function readInteger(token: Token): IntegerLiteral | undefined {
  // Most are plain, and compiling the pattern costs more than reading all of a small file's numbers.
  const plain = Number(token.text);
  if (Number.isSafeInteger(plain) && String(plain) === token.text) {
    return { value: BigInt(plain), decimal: plain !== 0, unsigned: false, longs: 0 };
  }
  const match = integerPattern.exec(token.text);
  if (match === null || (match[2] !== "" && match[4] !== "")) return undefined;
  const digits = match[1];
  return {
    value: BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits),
    decimal: digits[0] !== "0",
    unsigned: match[2] !== "" || match[4] !== "",
    longs: match[3].length,
  };
}

/** The type of a number that is not an integer. */
export function readFloatType(token: Token): "float" | "double" | "long double" {
  const suffix = floatPattern.exec(token.text)?.[1].toLowerCase();
  if (suffix === undefined)
    throw new InputError(token, `${describeToken(token)} is not a valid number`);
  return suffix === "" ? "double" : suffix === "f" ? "float" : "long double";
}

/** `L`, `u` or `U` for a wide literal, and otherwise nothing. */
export function widePrefix({ text }: Token): string {
  return /^[LuU]["']/.test(text) ? text[0] : "";
}

const escapes: Record<string, number> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  E: 27,
};
const piecePattern = /\\(?:([0-7]{1,3})|x([\da-fA-F]*)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))|./gsu;

/** What stands between the quotes, as unsigned units of UTF-8, UTF-16 or UTF-32. */
export function readUnits(token: Token, prefix: string): number[] {
  const { text } = token;
  const bits = prefix === "" ? 8 : prefix === "u" ? 16 : 32;
  const content = text.slice(text.indexOf(text[text.length - 1]) + 1, -1);
  const units: number[] = [];
  for (const [piece, octal, hex, short, long, escaped] of content.matchAll(piecePattern)) {
    const universal = short ?? long;
    const raw = octal !== undefined || hex !== undefined;
    const code = raw
      ? Number.parseInt(octal ?? hex, octal === undefined ? 16 : 8)
      : universal !== undefined
        ? Number.parseInt(universal, 16)
        : (escapes[escaped] ?? (escaped ?? piece).codePointAt(0));
    if (!(code < (raw ? 2 ** bits : 0x110000))) {
      throw new InputError(token, "an escape sequence is empty or out of range");
    }
    if (raw || code < 128 || bits === 32) units.push(code);
    else units.push(...encode(String.fromCodePoint(code), bits));
  }
  return units;
}

function encode(character: string, bits: number): Iterable<number> {
  if (bits === 8) return new TextEncoder().encode(character);
  return character.split("").map((half) => half.charCodeAt(0));
}

/** As in GCC, `char` is signed and `'ab'` packs its bytes into an `int`. */
export function readCharacter(token: Token): bigint {
  const prefix = widePrefix(token);
  const units = readUnits(token, prefix).slice(-4).map(BigInt);
  if (units.length === 0) throw new InputError(token, "a character constant cannot be empty");
  const last = units[units.length - 1];
  if (prefix !== "") return prefix === "L" ? BigInt.asIntN(32, last) : last;
  const packed = units.reduce((high, low) => (high << 8n) | low);
  return BigInt.asIntN(units.length === 1 ? 8 : 32, packed);
}

/** The text of adjacent string literals, for a file name or a message. */
export function readText(tokens: readonly Token[]): string {
  return new TextDecoder().decode(Uint8Array.from(tokens.flatMap((token) => readUnits(token, ""))));
}
