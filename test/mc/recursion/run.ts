import type { CompileOptions } from "../../../src/c/index.js";
import type { Question } from "../../../src/certificate/recursion/check.js";
import { complete, timeLimit } from "../../../src/lp/budget.js";
import { summarise } from "../../../src/mc/recursion/index.js";
import { moduleOf } from "../../c/generate/run.js";

const HEADING = `#include <assert.h>
  #include <pthread.h>
  #include <stdlib.h>
  int __VERIFIER_nondet_int(void);
  #define any __VERIFIER_nondet_int
`;

/** `main` has two inputs, `x` and `y`. */
export function program(functions: string, main: string): string {
  return `${HEADING}${functions}\nint main(void) { int x = any(), y = any(); ${main} return 0; }`;
}

/** What this engine says, without the others. */
export function answerTo(
  text: string,
  asked: Partial<Question> = {},
  options: Partial<CompileOptions> = {},
) {
  const module = moduleOf(text, options);
  const question = { property: "safety", thread: undefined, fair: false, ...asked } as const;
  return { module, question, answer: complete(summarise(module, question, timeLimit(60))) };
}
