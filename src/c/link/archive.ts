/** The C library, whose members are read only when something refers to them. */

import { type AnalyseOptions, analyse } from "../analyse.js";
import { DEFINED_IN, LIBRARY } from "../system/embedded.js";
import { type Definition, definedIn, type LinkedUnit } from "./definitions.js";

const FOLDER = "<library>/";

function entry<Value>(table: Readonly<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** The file of the member that defines a name. */
export function memberFile(name: string): string | undefined {
  const member = entry(DEFINED_IN, name);
  return member && FOLDER + member;
}

function readFile(path: string): string | undefined {
  return path.startsWith(FOLDER) ? entry(LIBRARY, path.slice(FOLDER.length))?.() : undefined;
}

export class Archive {
  private readonly members = new Map<string, LinkedUnit>();

  constructor(
    private readonly options: Pick<AnalyseOptions, "dataModel" | "integers" | "defines">,
  ) {}

  find(name: string): Definition | undefined {
    const file = memberFile(name);
    if (file === undefined) return undefined;
    const unit = this.members.get(file) ?? this.read(file);
    const symbol = definedIn(unit, name);
    return symbol && { symbol, unit };
  }

  private read(file: string): LinkedUnit {
    const options = { ...this.options, includeFolders: [], readFile };
    const unit = { tree: analyse(file, readFile(file) ?? "", options), library: true };
    this.members.set(file, unit);
    return unit;
  }
}
