/** SV-COMP's task files (`.yml`, formats 1.0 and 2.x) and property files (`.prp`). */

import { isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import { type Claim, DATA_MODELS, ERROR_CALLS } from "../certificate/program/claim.js";
import type { Property } from "../certificate/program/property.js";
import { InputError, type Position } from "../lp/input-error.js";

const MAX_CHARACTERS = 100_000;
/** Every level of nesting takes one of `[ { - ? :`, so this also limits the depth. */
const MAX_ENTRIES = 300;

/** A path in a task file, which is relative to that file. */
export interface Reference {
  readonly path: string;
  readonly position: Position;
}

export interface SvCompTask {
  /** Each is a pattern. Together they name the files of one program. */
  readonly inputs: readonly Reference[];
  readonly propertyFiles: readonly Reference[];
  readonly dataModel: Claim["dataModel"];
}

/** What a property file asks for. */
export interface Specification {
  readonly property: Property;
  readonly errorCalls?: Claim["errorCalls"];
}

const neverCalls = (name: string): string => `G!call(${name}())`;

/** Each supported property: its file's usual name, and its formulas without their blanks. */
const KNOWN: readonly { property: Property; name: string; formulas: readonly string[] }[] = [
  {
    property: "safety",
    name: "unreach-call",
    formulas: ERROR_CALLS.map(neverCalls),
  },
  { property: "termination", name: "termination", formulas: ["Fend"] },
  { property: "no-data-race", name: "no-data-race", formulas: ["G!data-race"] },
  { property: "no-deadlock", name: "no-deadlock", formulas: ["G!deadlock"] },
  { property: "no-overflow", name: "no-overflow", formulas: ["G!overflow"] },
  { property: "memory-safety", name: "valid-memsafety", formulas: ["Gvalid-deref", "Gvalid-free"] },
];

/** It stands beside the formulas of `memory-safety`, and is about leaks. */
const MEMTRACK = "Gvalid-memtrack";

export function readProperty(text: string, file: string): Specification {
  const lines = text.split("\n").flatMap((line, index) => {
    const position = { file, line: index + 1, column: 1 };
    return line.trim() === "" ? [] : [{ compact: line.replace(/\s/g, ""), position }];
  });
  if (lines.length === 0) lines.push({ compact: "", position: { file, line: 1, column: 1 } });
  const properties = lines.map(({ compact, position }) => {
    const parts = /^CHECK\(init\((\w+)\(\)\),LTL\((.*)\)\)$/.exec(compact);
    if (!parts) throw new InputError(position, "expected CHECK( init(main()), LTL(…) )");
    if (parts[1] !== "main") throw new InputError(position, "a run has to start in main");
    if (parts[2] === MEMTRACK && lines.some((line) => /valid-(deref|free)/.test(line.compact))) {
      return "memory-safety";
    }
    const known = KNOWN.find(({ formulas }) => formulas.includes(parts[2]));
    if (known) return known.property;
    const names = KNOWN.map(({ name }) => name).join(", ");
    throw new InputError(position, `this property is not supported; these are: ${names}`);
  });
  const other = properties.findIndex((property) => property !== properties[0]);
  if (other > 0) throw new InputError(lines[other].position, "expected one property only");
  const errorCalls = ERROR_CALLS.filter((name) =>
    lines.some(({ compact }) => compact.includes(neverCalls(name))),
  );
  return { property: properties[0], ...(errorCalls.length > 0 && { errorCalls }) };
}

/** The property that a file of this name usually holds, for a task copied out of its collection. */
export function propertyNamed(path: string): Specification | undefined {
  const base = path.toLowerCase().split(/[\\/]/).at(-1);
  const property = KNOWN.find(({ name }) => base === `${name}.prp`)?.property;
  // Over the years, the file has named each of the two functions.
  return property && { property, ...(property === "safety" && { errorCalls: ERROR_CALLS }) };
}

export function readSvCompTask(text: string, file: string): SvCompTask {
  const lineCounter = new LineCounter();
  const at = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  const positionOf = (node: unknown): Position => at((node as Node | null)?.range?.[0] ?? 0);
  const refuse = (node: unknown, reason: string): never => {
    throw new InputError(positionOf(node), reason);
  };
  const field = (node: unknown, key: string): unknown =>
    isMap(node) ? node.get(key, true) : undefined;
  const items = (node: unknown): unknown[] => (isSeq(node) ? node.items : node ? [node] : []);
  const word = (node: unknown): string | undefined =>
    isScalar(node) ? `${node.value}` : undefined;
  const reference = (node: unknown, parent: unknown, key: string): Reference => ({
    path: word(node) || refuse(node ?? parent, `expected ${key} with a path`),
    position: positionOf(node),
  });

  if (text.length > MAX_CHARACTERS) {
    refuse(null, `a task file is limited to ${MAX_CHARACTERS} characters`);
  }
  if ((text.match(/[[{]|[-?:](?=\s)/g)?.length ?? 0) > MAX_ENTRIES) {
    refuse(null, `a task file is limited to ${MAX_ENTRIES} entries`);
  }
  // The failsafe schema keeps every value as text, so a version 2.0 does not become the number 2.
  const parsing = { lineCounter, prettyErrors: false, schema: "failsafe" };
  // YAML has no indentation by tabs and no no-break space, but editors and web pages put them in.
  const spaced = text.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length)).replace(/\u00a0/g, " ");
  const { contents, errors } = parseDocument(spaced, parsing);
  if (errors.length > 0) throw new InputError(at(errors[0].pos[0]), errors[0].message);

  const version = field(contents, "format_version");
  if (!/^[12]\.\d+$/.test(word(version) ?? "")) {
    refuse(version, "expected an SV-COMP task, with format_version 1.0 or 2.x");
  }
  const inputs = items(field(contents, "input_files"));
  if (inputs.length === 0) refuse(contents, "expected input_files with a path");
  const options = field(contents, "options");
  const language = field(options, "language");
  if (language && word(language) !== "C") refuse(language, "only the language C is supported");
  // Format 1.0 has no field for the data model, and the competition's default is 32 bits.
  const model = field(options, "data_model");
  return {
    inputs: inputs.map((input) => reference(input, contents, "input_files")),
    propertyFiles: items(field(contents, "properties")).map((entry) =>
      reference(field(entry, "property_file"), entry, "property_file"),
    ),
    dataModel:
      DATA_MODELS.find((name) => name === (model ? word(model) : "ILP32")) ??
      refuse(model, `expected the data model ${DATA_MODELS.join(" or ")}`),
  };
}
