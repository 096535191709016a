import { expect, it } from "vitest";
import { verify } from "../../../src/index.js";

const DECLARED = "void reach_error(void); void __VERIFIER_error(void);\n";

it.each([
  ["#include <assert.h>\nint main(void) { assert(0); reach_error(); }", "holds"],
  ["void assert(int); int main(void) { assert(0); reach_error(); }", "holds"],
  ["int main(void) { __VERIFIER_error(); }", "holds"],
  ["int main(void) { void (*call)(void) = __VERIFIER_error; call(); }", "holds"],
  ["int main(void) { void (*call)(void) = reach_error; call(); }", "violated"],
  [
    "void __VERIFIER_error(void) {} int main(void) { __VERIFIER_error(); reach_error(); }",
    "violated",
  ],
  ["void __assert_fail(void) { reach_error(); } int main(void) { __assert_fail(); }", "violated"],
  ["void __VERIFIER_assert(int); int main(void) { __VERIFIER_assert(0); }", "violated"],
])("with reach_error as the only error call, %s %s", async (source, verdict) => {
  const result = await verify(DECLARED + source, { errorCalls: ["reach_error"] });
  expect(result.verdict).toBe(verdict);
});
