/** A violation witness in SV-COMP's GraphML format 1.0: one path from the entry to the violation. */

import type { Claim, LinkedFile } from "../../certificate/program/claim.js";
import { lineFinder } from "../line-markers.js";
import type { Violation } from "../verify-result.js";
import type { Edge } from "./edges.js";

export interface Witness {
  readonly source: LinkedFile;
  /** SHA-256 of the file's bytes. */
  readonly hash: string;
  readonly claim: Claim;
  readonly violation: Violation;
  readonly edges: readonly Edge[];
  readonly version: string;
  readonly created: Date;
}

type Data = Readonly<Record<string, string | number | undefined>>;

const KEYS = [
  [
    "graph",
    "string",
    "witness-type sourcecodelang producer specification programfile programhash architecture creationtime",
  ],
  ["node", "boolean", "entry violation"],
  ["edge", "string", "threadId createThread enterFunction assumption assumption.resultfunction"],
  ["edge", "int", "startline"],
] as const;

export function writeWitness(witness: Witness): string {
  const { source, hash, claim, version, created } = witness;
  const keys = KEYS.flatMap(([owner, type, names]) =>
    names.split(" ").map((name) => {
      const start = `<key id="${name}" for="${owner}" attr.name="${name}" attr.type="${type}"`;
      return type === "boolean" ? `${start}><default>false</default></key>` : `${start}/>`;
    }),
  );
  const head = dataOf({
    "witness-type": "violation_witness",
    sourcecodelang: "C",
    producer: `Heddle ${version}`,
    specification: `CHECK( init(main()), LTL(${formulaOf(witness)}) )`,
    programfile: source.file,
    programhash: hash,
    architecture: claim.dataModel === "LP64" ? "64bit" : "32bit",
    creationtime: created.toISOString().replace(/\.\d+/, ""),
  });
  const path = transitionsOf(witness).flatMap((data, index, { length }) => [
    `<node id="N${index + 1}">${index === length - 1 ? dataOf({ violation: "true" }) : ""}</node>`,
    `<edge source="N${index}" target="N${index + 1}">${dataOf(data).join("")}</edge>`,
  ]);
  const graph = [...head, `<node id="N0">${dataOf({ entry: "true" })}</node>`, ...path];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">',
    ...keys.map((line) => `  ${line}`),
    '  <graph edgedefault="directed">',
    ...graph.map((line) => `    ${line}`),
    "  </graph>",
    "</graphml>\n",
  ].join("\n");
}

/** A statement of a header has no line in the program, so it is left out unless it starts a thread. */
function transitionsOf({ source, edges }: Witness): Data[] {
  const lineOf = lineFinder(source.file, source.text.split("\n"));
  const steps = edges.flatMap(({ site, thread, creates, input }): Data[] => {
    const startline = lineOf(site);
    const place = { threadId: thread, startline };
    if (creates) {
      const entering = { ...place, threadId: creates.thread, enterFunction: creates.routine };
      return [{ ...place, createThread: creates.thread }, entering];
    }
    if (startline === undefined) return [];
    const assumption = input && `\\result == ${input.value};`;
    return [{ ...place, assumption, "assumption.resultfunction": input?.call }];
  });
  return [{ threadId: 0, createThread: 0, enterFunction: "main" }, ...steps];
}

function formulaOf({ claim, violation: { kind, sites } }: Witness): string {
  const [{ message }] = sites;
  if (kind === "memory") return message.startsWith("frees") ? "G valid-free" : "G valid-deref";
  if (kind !== "assertion") return `G ! ${kind}`;
  const called = /^(\w+)\(\) is called/.exec(message)?.[1] ?? claim.errorCalls?.[0];
  return `G ! call(${called ?? "__assert_fail"}())`;
}

function dataOf(data: Data): string[] {
  return Object.entries(data).flatMap(([key, value]) =>
    value === undefined ? [] : `<data key="${key}">${escaped(`${value}`)}</data>`,
  );
}

/** XML has no way to write most control characters. */
function escaped(text: string): string {
  return text
    .replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}
