import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { example } from "../../programs.js";
import {
  assign,
  block,
  branch,
  canFail,
  fail,
  finitePrograms,
  move,
  programOf,
  term,
} from "../search/programs.js";
import { programOfC, prove } from "./prove.js";

/** Each of `count` different threads runs `body`, in which ID is its number. */
function team(count, globals, body) {
  const ids = Array.from({ length: count }, (_, index) => index + 1);
  const worker = (id) => `void *w${id}(void *unused) { ${body.replaceAll("ID", id)} return 0; }`;
  return programOfC(`${globals} ${ids.map(worker).join("\n")}
    int main(void) { pthread_t t; ${ids.map((id) => `pthread_create(&t, 0, w${id}, 0);`).join("")}
      pthread_exit(0); }`);
}

describe("the rely-guarantee engine", () => {
  it.each([true, false])("agrees with enumeration on finite programs (bias %s)", (modularBias) => {
    const verdicts = new Set();
    fc.assert(
      fc.property(finitePrograms(), (program) => {
        const { verdict } = prove(program, { modularBias });
        verdicts.add(verdict);
        expect(verdict).toBe(canFail(program) ? "violated" : "holds");
      }),
      { numRuns: 60 },
    );
    expect(verdicts.size).toBe(2);
  });

  it("stays modular on LockId, and falls back on LockBit (POPL, Section 2)", () => {
    expect(prove(programOfC(example("lock-id")))).toMatchObject({
      modular: true,
      phases: ["modular"],
    });
    expect(prove(programOfC(example("lock-bit")))).toMatchObject({
      modular: false,
      phases: ["modular", "non-modular"],
    });
  });

  it("does not look for a modular proof without the bias", () => {
    const { verdict, phases } = prove(programOfC(example("lock-id")), { modularBias: false });
    expect({ verdict, phases }).toEqual({ verdict: "holds", phases: ["non-modular"] });
  });

  it("keeps locations out of the predicates (POPL, Section 8)", () => {
    const { events } = prove(programOfC(example("peterson")));
    expect(events.some(({ kind }) => kind === "control-refinement")).toBe(true);
  });

  it("may track a local of another thread without its location", () => {
    const copier = [move(1), assign(0, term(0, [1, 1]), move(2))];
    const watcher = [branch(term(0, [0, 1]), "=", block, fail)];
    const program = programOf([0, 0], [copier, watcher]);
    program.variables[1].owner = 0;
    expect(prove(program, { modularBias: false })).toMatchObject({
      verdict: "holds",
      modular: false,
    });
  });

  it("proves a loop without counting to its bound", () => {
    const { verdict, refinements } = prove(
      programOfC(`int main(void) {
        int up = 0, down = 300000;
        while (up < 100000) { up++; down -= 3; }
        assert(down == 0); }`),
    );
    expect(verdict).toBe("holds");
    expect(refinements).toBeLessThan(10);
  });

  it("takes a run over the rationals for no run", () => {
    const program = programOfC(`int main(void) {
      int a = __VERIFIER_nondet_int(), b = __VERIFIER_nondet_int();
      assert(4 * a != 6 * b + 1); }`);
    expect(prove(program).verdict).toBe("holds");
  });

  it("follows a product of known values", () => {
    const source = (result) => `int main(void) {
      int power = 2;
      for (int i = 0; i < 3; i++) power *= power;
      assert(power == ${result}); }`;
    expect(prove(programOfC(source(256))).verdict).toBe("holds");
    expect(prove(programOfC(source(255))).verdict).toBe("violated");
  });

  it("makes up no run through a product of unknown values", () => {
    const { verdict, reason } = prove(
      programOfC(`int main(void) {
        int a = __VERIFIER_nondet_int(), b = __VERIFIER_nondet_int();
        if (a > 1 && b > 1) assert(a * b != 101); }`),
    );
    expect(verdict).toBe("unknown");
    expect(reason).toContain("non-linear");
  });

  // Each thread has its own thresholds on x, so what one has computed must not serve another.
  it("needs as many rounds for twelve threads with a mutex as for three", () => {
    const body = "pthread_mutex_lock(&m); x = ID; assert(x == ID); pthread_mutex_unlock(&m);";
    const [few, many] = [3, 12].map((count) =>
      prove(team(count, "int x; pthread_mutex_t m;", body)),
    );
    expect(many).toMatchObject({ verdict: "holds", modular: true, refinements: few.refinements });
  });
});
