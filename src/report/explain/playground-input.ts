/** How an input travels inside the playground's page. */

import type { SourceFile } from "../../certificate/program/claim.js";
import type { SettingsOptions } from "../../mc/verify/settings.js";
import type { Kind } from "./subject.js";

export interface PlaygroundInput extends Omit<SourceFile, "readFile"> {
  readonly kind: Kind;
  /** For a program: what to verify, and the text of each file that it includes. */
  readonly options?: SettingsOptions;
  readonly includes?: Readonly<Record<string, string>>;
  /** For a loop: constraints on the state in which the run starts. */
  readonly start?: string;
}

const SLOT = '<script type="application/json" id="input">';

/** Without `<`, no text can end the element that holds it. */
export function withInput(page: string, input: object): string {
  const json = JSON.stringify(input).replaceAll("<", "\\u003c");
  return page.replace(SLOT, () => SLOT + json);
}
