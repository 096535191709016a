import { type PlaygroundInput, withInput } from "../report/explain/playground-input.js";
import { writeWhole } from "./output.js";
import { print } from "./terminal.js";

/** The playground as one HTML text. The build puts it here, so the single file carries it too. */
declare const PLAYGROUND_PAGE: string;

export function writePlayground(out: string, input?: PlaygroundInput): void {
  const page = PLAYGROUND_PAGE;
  writeWhole(out, input ? withInput(page, input) : page);
  if (out !== "-") print(`Wrote ${out}. Open it in a browser.`);
}
