import { describe, expect, it } from "vitest";
import { ExpressionReader, showExpression } from "../../../src/formats/smtlib/expression.js";
import { Exhausted } from "../../../src/lp/budget.js";
import { respond, solveScript } from "./run.js";

const XY = "(declare-const x Int) (declare-const y Int)";

describe("terms", () => {
  it.each([
    ["(div (- 7) 2)", "(- 4)"],
    ["(div (- 7) (- 2))", "4"],
    ["(mod (- 7) (- 2))", "1"],
    ["(- 10 3 2)", "5"],
    ["(/ 1 (- 3) 2)", "(- (/ 1.0 6.0))"],
    ["(+ 0.1 0.2)", "(/ 3.0 10.0)"],
    ["(to_int (- 0.5))", "(- 1)"],
    ["(to_real 2)", "2.0"],
    ["(=> false true false)", "true"],
    ["(distinct 1 2 1)", "false"],
    ["((_ divisible 3) 12)", "true"],
    ["(let ((a 1)) (let ((a 2) (b a)) (+ (let ((a 10)) a) a b)))", "13"],
    ["(≤ (− 1) -1)", "true"],
  ])("%s is %s", (term, value) => {
    expect(respond(`(check-sat) (get-value (${term}))`)[1].endsWith(` ${value}))`)).toBe(true);
  });

  it("keeps a function's body from seeing the caller's names", () => {
    const script = `${XY} (define-fun f ((k Int)) Int (* k x)) (assert (= x 2))
      (assert (let ((x 100)) (= y (f 3)))) (check-sat) (get-value (y))`;
    expect(respond(script)).toEqual(["sat", "((y 6))"]);
  });

  it("keeps a function's body from seeing later definitions", () => {
    const script = `(define-fun f ((k Int)) Int (abs k)) (define-fun abs ((k Int)) Int (+ 1 (f k)))
      (check-sat) (get-value ((abs (- 2))))`;
    expect(respond(script)[1]).toBe("(((abs (- 2)) 3))");
  });

  it("expands each use of a function once", () => {
    const levels = Array.from(
      { length: 60 },
      (_, n) => `(define-fun f${n + 1} ((k Int)) Int (+ (f${n} k) (f${n} k)))`,
    );
    const script = `(define-fun f0 ((k Int)) Int k) ${levels.join("")} (check-sat) (get-value ((f60 1)))`;
    expect(respond(script)[1]).toBe(`(((f60 1) ${2n ** 60n}))`);
  });

  it.each([
    ["(not ", 30_000],
    ["(let ((x (+ x 0))) ", 10_000],
    ["(= (> y 0) ", 10_000],
    ["(and (> y 0) ", 10_000],
  ])("may nest %s deeper than the call stack", (opening, depth) => {
    const formula = `${opening.repeat(depth)}(< x 0)${")".repeat(depth)}`;
    expect(respond(`${XY} (assert (> x 0)) (assert ${formula}) (check-sat)`)).toEqual(["unsat"]);
  });
});

describe("commands", () => {
  it("pop takes back assertions and declarations", () => {
    const script = `${XY} (assert (> x 0)) (push 2) (declare-const z Int) (assert (< x z 0)) (check-sat)
      (pop 1) (declare-const z Bool) (assert z) (check-sat) (get-value (z (> x 0))) (pop 1)
      (assert (= x 1 y)) (check-sat) (get-model)`;
    expect(respond(script)).toEqual([
      "unsat",
      "sat",
      "((z true)\n ((> x 0) true))",
      "sat",
      "(\n  (define-fun x () Int\n    1)\n  (define-fun y () Int\n    1)\n)",
    ]);
  });

  it("reset forgets everything, and exit ends the script", () => {
    expect(respond(`${XY} (assert false) (reset) ${XY} (check-sat) (exit) (oops`)).toEqual(["sat"]);
  });

  it("options have the standard's values at the start and after reset", () => {
    const script = `(get-option :produce-models) (set-option :random-seed 7) (get-option :random-seed)
      (set-option :print-success true) (reset) (get-option :random-seed) (push) (get-option :a)`;
    expect(respond(script).join(" ")).toBe("false 7 success success 0 unsupported");
  });

  it("get-info counts the open levels", () => {
    expect(respond("(push 3) (push) (pop 2) (get-info :assertion-stack-levels)")).toEqual([
      "(:assertion-stack-levels 2)",
    ]);
  });

  it("declarations beyond linear arithmetic do no harm while they are unused", () => {
    const script = `(declare-sort U 0) (define-sort Set (T) (Array T Bool)) (declare-const s (Set U))
      (declare-fun f (U) Int) ${XY} (define-fun next ((n Int)) Int (+ n 1))
      (assert (> (as x Int) ((as next Int) x))) (check-sat)`;
    expect(respond(script)).toEqual(["unsat"]);
  });

  it("global declarations outlive their scope", () => {
    const script = `(set-option :global-declarations true) (push) ${XY} (assert false) (pop)
      (reset-assertions) (assert (< x y)) (check-sat)`;
    expect(respond(script)).toEqual(["sat"]);
  });

  it("a core holds the names and assumptions that the proof needs", () => {
    const script = `${XY} (declare-const p Bool) (declare-const q Bool)
      (assert (! (> y 5) :named idle)) (assert (! (=> p (> x 0)) :named |a b|)) (assert (< x 0))
      (check-sat-assuming (p (not q))) (get-unsat-core) (get-unsat-assumptions) (check-sat)`;
    expect(respond(script)).toEqual(["unsat", "(|a b| p)", "(p)", "sat"]);
  });

  it("has no model after unsat or after a new assertion, and goes on", () => {
    expect(respond("(check-sat)\n(assert false)\n(get-model)\n(check-sat)\n(get-model)")).toEqual([
      "sat",
      '(error "line 3 column 1: model is not available")',
      "unsat",
      '(error "line 5 column 1: model is not available")',
    ]);
  });

  it("goes on after a request that cannot be read", () => {
    expect(respond("(check-sat)\n(get-value (z))\n(check-sat)")).toEqual([
      "sat",
      '(error "line 2 column 13: `z` is not declared")',
      "sat",
    ]);
  });

  it("prints success when asked to", () => {
    const script =
      '(set-option :print-success true) (push 1) (echo "a ""b""") (get-assignment) (exit)';
    expect(respond(script)).toEqual(["success", "success", 'a "b"', "unsupported", "success"]);
  });

  it("answers unknown with the reason when the budget ends", () => {
    const budget = {
      check() {
        throw new Exhausted("no time");
      },
    };
    const script = "(declare-const p Bool) (assert p) (check-sat) (get-info :reason-unknown)";
    expect(solveScript(script, budget).responses).toEqual([
      "unknown",
      '(:reason-unknown "no time")',
    ]);
  });

  it.each([
    ["Real", "(and (<= a s) (or p (< 0 a)) (not p))", "(and (= b s) (< b 0))"],
    ["Int", "(= s (* 2 a))", "(= s (+ (* 2 b) 1))"],
    ["Int", "(= p (< a s (+ a 2)))", "(and (ite p (< b b) (> b 0)) (< s s))"],
  ])("an interpolant over %s separates %s from %s", (sort, first, second) => {
    const declare = (...names) => names.map((name) => `(declare-const ${name} ${sort})`).join("");
    const shared = `${declare("s")} (declare-const p Bool)`;
    const [interpolant] = respond(
      `${shared} ${declare("a", "b")} (get-interpolant ${first} ${second})`,
    );
    const script = `${shared} (define-const i Bool ${interpolant}) ${declare("a", "b")}
      (check-sat-assuming (${first} (not i))) (check-sat-assuming (i ${second}))`;
    expect(respond(script)).toEqual(["unsat", "unsat"]);
  });

  it("has no interpolant for formulas that agree", () => {
    expect(respond(`${XY} (get-interpolants (< x y) (< 0 x))`)[0]).toMatch(/do not contradict/);
  });
});

describe("bad input", () => {
  it.each([
    ["(assert (< x z))", "2:14: `z` is not declared"],
    ["(assert (< (* x y) 1))", "2:12: a product of two unknowns is not linear"],
    ["(assert (< (div x 0) 1))", "2:12: division by zero"],
    ["(assert (< (mod 1 x) 1))", "2:12: division by an unknown"],
    ["(assert (< (mod 1.5 2) 1))", "2:17: expected a term of sort Int"],
    ["(assert (+ x 1))", "2:9: expected a term of sort Bool"],
    ["(assert (= x true))", "2:14: expected a term of sort Real"],
    ["(assert (not true false))", "2:9: `not` takes 1 argument, not 2"],
    ["(assert (forall ((z Int)) true))", "2:9: a quantifier"],
    ["(assert (let ((a 1) (a 2)) true))", "2:14: a name is bound twice"],
    ["(declare-const x Int)", "2:16: `x` is already declared"],
    ["(declare-fun f (Int) Int)(assert (= (f 1) 2))", "2:37: uninterpreted functions"],
    ["(declare-const v (_ BitVec 8))(assert (= v v))", "2:42: only the sorts"],
    ["(declare-sort U 0)(define-fun f ((u U)) Int 1)", "2:37: only the sorts"],
    ["(declare-const v Integer)", "2:18: only the sorts"],
    ["(assert (as x Bool))", "2:9: expected a term of sort Bool"],
    ["(define-fun f ((k Int)) Int (f k))", "2:30: `f` is not declared"],
    ["(minimize x)", "2:1: the command `minimize` is not supported"],
    ["(pop 1)", "2:1: there are not that many levels"],
    ["(assert (< x 1)", "2:1: this parenthesis is never closed"],
    [")", "2:1: this parenthesis closes nothing"],
    ["(set-info :source |a\nb|) (assert |c", "3:13: this | is never closed"],
    [`(assert (< x ${"9".repeat(10_001)}))`, "2:14: a number is longer than the limit"],
    [
      `(assert (let ((a 3)) ${"(let ((a (* a a))) ".repeat(40)}true${")".repeat(42)}`,
      "limit of 100000 bits",
    ],
  ])("is refused with its position (%#)", (command, message) => {
    expect(() => respond(`${XY}\n${command}`)).toThrow(message);
  });
});

describe("the reader", () => {
  it("reads the same, wherever the input is cut into pieces", () => {
    const text = '\uFEFF(a |b\r\n c| ; note )\r\n\t"d""" 12.5 :e)\n (f)';
    const readAll = (reader) => [reader.next(), reader.next(), reader.next()];
    const characters = [...text];
    const whole = readAll(new ExpressionReader("f", text));
    expect(readAll(new ExpressionReader("f", "", () => characters.shift()))).toEqual(whole);
    expect(showExpression(whole[0])).toBe('(a |b\r\n c| "d""" 12.5 :e)');
    expect([whole[1].line, whole[1].column, whole[2]]).toEqual([4, 2, undefined]);
  });
});
