import type { PlaygroundInput } from "../src/report/explain/playground-input.js";
import type { Kind } from "../src/report/explain/subject.js";
import listed from "./examples.json" with { type: "json" };

export interface Example extends PlaygroundInput {
  readonly title: string;
}

/** The input that came with the page, if it is of this kind, and then the built-in examples. */
export function examplesOf(kind: Kind, given: PlaygroundInput | undefined): Example[] {
  const builtIn = (listed[kind] as Omit<Example, "kind" | "text">[]).map((example) => {
    return { ...example, kind, text: EXAMPLE_TEXTS[example.file] };
  });
  if (given?.kind !== kind) return builtIn;
  return [{ ...given, title: given.file === "-" ? "Your input" : given.file }, ...builtIn];
}
