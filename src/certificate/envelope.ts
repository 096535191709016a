/** What every certificate starts with: its format version, its subject and the input it is for. */

import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { type JsonObject, readChoice, readObject, reject } from "./json.js";

const FORMAT = "heddle-certificate";
const VERSION = 2;
const SUBJECTS = ["program", "lp", "smtlib", "loop"] as const;

export type Subject = (typeof SUBJECTS)[number];

export interface Envelope {
  readonly version: 1 | 2;
  readonly subject: Subject;
  readonly body: JsonObject;
}

/** The SHA-256 of the text in UTF-8. */
export function hashOf(text: string): string {
  return bytesToHex(sha256(text));
}

/** The text of a certificate file. */
export function seal(subject: Subject, input: string, body: JsonObject): string {
  const header = { format: FORMAT, version: VERSION, subject, sha256: hashOf(input) };
  return `${JSON.stringify({ ...header, ...body })}\n`;
}

/** Throws a `Rejection` unless the text is a whole certificate of a known version for `input`. */
export function unseal(text: string, input: string): Envelope {
  const envelope = open(text);
  requireInput(envelope.body, input);
  return envelope;
}

/** The first half of `unseal`, for a caller that needs the subject in order to find the input. */
export function open(text: string): Envelope {
  const body = readObject(parse(text));
  if (body.format !== FORMAT) reject("this is not a Heddle certificate");
  const { version } = body;
  if (typeof version === "number" && version > VERSION) {
    reject(`the certificate has version ${version}, newer than ${VERSION}: upgrade Heddle`);
  }
  if (version !== 1 && version !== VERSION)
    reject("malformed certificate: it has no valid version");
  return { version, subject: readChoice(body.subject, SUBJECTS), body };
}

export function requireInput(body: JsonObject, input: string): void {
  if (body.sha256 !== hashOf(input)) {
    reject("the certificate is for another file, or the file has changed since it was written");
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const opening = `{"format":"${FORMAT}"`;
    const start = text.slice(0, 2 * opening.length).replace(/\s/g, "");
    return opening.startsWith(start) || start.startsWith(opening)
      ? reject("the certificate is cut short or damaged: it is not complete JSON")
      : reject("this is not a Heddle certificate: it is not JSON");
  }
}
