import { expect, it } from "vitest";
import { checkScript } from "../../../src/formats/smtlib/check.js";

const check = (commands) =>
  checkScript("a", `${commands}(check-sat)`, { answers: [{ status: "sat", model: [] }] });

it.each(["(define-fun-rec f () Int (+ f 1))", "(asert false)", "((assert false))"])(
  "does not accept a model by skipping %s",
  (command) => {
    expect(() => check(command)).toThrow(/^a:1:1: .*command/);
  },
);

it("skips the commands that add nothing to the question", () => {
  const commands = '(reset)(set-info :a b)(set-option :a b)(echo "a")(get-info :name)';
  expect(check(commands)).toEqual(["sat"]);
});
