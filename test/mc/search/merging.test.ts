import fc from "fast-check";
import { expect, it } from "vitest";
import { checkSafety } from "../../../src/certificate/program/safety.js";
import { verify } from "../../../src/index.js";
import { UNLIMITED } from "../../../src/lp/budget.js";
import { certifySafety } from "../../../src/mc/certify/safety.js";
import { Machine } from "../../../src/mc/search/machine.js";
import { MergingSearch } from "../../../src/mc/search/merging.js";
import { programOfC } from "../safety/prove.js";
import { canFail, finitePrograms } from "./programs.js";

/** Whether merging finds a proof. The checker has to accept it. */
function proves(program) {
  const merging = new MergingSearch(new Machine(program, UNLIMITED));
  merging.advance(Infinity);
  if (merging.status !== "complete") return false;
  const invariant = { kind: "global", states: merging.states() };
  const proof = certifySafety(program, { verdict: "holds", invariant }, UNLIMITED);
  return checkSafety(program, proof, UNLIMITED).verdict === "holds";
}

const twoThreads = (body, claim) => `
  pthread_mutex_t m; int count, n, next;
  #define LOCKED(work) { pthread_mutex_lock(&m); work; pthread_mutex_unlock(&m); }
  void *run(void *unused) { ${body} return 0; }
  int main(void) {
    pthread_t a, b;
    n = __VERIFIER_nondet_int();
    if (n < 0) return 0;
    pthread_create(&a, 0, run, 0); pthread_create(&b, 0, run, 0);
    pthread_join(a, 0); pthread_join(b, 0);
    assert(${claim});
  }`;

it.each([
  ["for (int i = 0; i < 100000; i++) LOCKED(count++)", "200000"],
  ["for (int i = 0; i < n; i++) LOCKED(count += 3)", "6 * n"],
  ["for (unsigned i = 70000; i != 0; i--) LOCKED(count--)", "-140000"],
  ["int sum = 0; for (int i = 0; i < 9999; i++) sum += 2; LOCKED(count += sum)", "39996"],
  ["for (int go = 1; go; ) { LOCKED(go = next < n; next += go) if (go) LOCKED(count++) }", "n"],
])("proves the total, and no other, after %s", (body, total) => {
  expect(proves(programOfC(twoThreads(body, `count == ${total}`)))).toBe(true);
  expect(proves(programOfC(twoThreads(body, `count == ${total} + 1`)))).toBe(false);
});

it("does not prove the total without the lock", () => {
  const body = "for (int i = 0; i < 100000; i++) count++;";
  expect(proves(programOfC(twoThreads(body, "count == 200000")))).toBe(false);
});

it("proves only programs in which enumeration finds no failure", () => {
  const proved = fc.sample(finitePrograms({}), 80).filter(proves);
  expect(proved.length).toBeGreaterThan(3);
  expect(proved.filter(canFail)).toEqual([]);
});

it("takes part in the search", async () => {
  const source = twoThreads("for (int i = 0; i < n; i++) LOCKED(count++)", "count == 2 * n");
  const headers = "#include <assert.h>\n#include <pthread.h>\nint __VERIFIER_nondet_int(void);";
  expect(await verify(headers + source, { engine: "search" })).toMatchObject({ verdict: "holds" });
});
