import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { verify } from "../../src/index.js";
import { programs, verifiesPrograms } from "../../src/testing/index.js";
import { explore } from "../../src/testing/programs/explore.js";

const variable = (name) => ({ kind: "variable", name });
const read = (name) => ({ kind: "read", place: variable(name) });
const not = (operand) => ({ kind: "not", operand });
const one = { kind: "constant", value: 1 };
const add = (name) => ({ kind: "assign", place: variable(name), operator: "+", value: one });
const locked = (lock, ...body) => ({ kind: "locked", lock, tries: false, body });
const atomic = (...body) => ({ kind: "atomic", body });

/** A thread and `main` side by side, and the values that `x` can end with. */
function together(body, meanwhile) {
  const spawn = {
    kind: "spawn",
    copies: "one",
    pointer: { kind: "address", name: "x" },
    body,
    meanwhile,
    joins: true,
  };
  const check = { kind: "check", places: [variable("x")] };
  const behaviour = explore({ permits: 0, companions: 1, body: [spawn, check] }, 1000);
  return { ...behaviour, ends: behaviour.observations.map(({ values }) => values[0]).sort() };
}

describe("the machine knows that", () => {
  it("two plain increments race, and can lose one", () => {
    expect(together([add("x")], [add("x")])).toMatchObject({
      ends: [1, 2],
      races: true,
      deadlocks: false,
    });
  });

  it.each([
    ["a mutex", [locked("mutex", add("x"))], [locked("mutex", add("x"))]],
    ["a lock for writing", [locked("write", add("x"))], [locked("read", add("x"))]],
    ["a spin lock", [locked("spin", add("x"))], [locked("spin", add("x"))]],
    ["atomic blocks", [atomic(add("x"))], [atomic(add("x"))]],
    ["a semaphore", [add("x"), { kind: "post" }], [{ kind: "wait" }, add("x")]],
    ["a barrier", [add("x"), { kind: "barrier" }], [{ kind: "barrier" }, add("x")]],
  ])("%s keeps them apart", (_, first, second) => {
    expect(together(first, second)).toMatchObject({ ends: [2], races: false, deadlocks: false });
  });

  it("locks for reading do not, and neither does one atomic block", () => {
    expect(together([locked("read", add("x"))], [locked("read", add("x"))]).races).toBe(true);
    expect(together([atomic(add("x"))], [add("x")]).races).toBe(true);
  });

  it("neighbouring bit-fields race, and wrap at their width", () => {
    const copy = { kind: "assign", place: variable("x"), operator: "", value: read("flags.low") };
    const twice = [add("flags.low"), add("flags.low"), copy];
    expect(together(twice, [add("flags.high")])).toMatchObject({ ends: [0], races: true });
  });

  it("`x += f()` reads x after the call", () => {
    const pointer = { kind: "address", name: "x" };
    const value = { kind: "call", atomic: false, argument: one, pointer, body: [add("x")] };
    expect(together([], [{ ...add("x"), value }]).ends).toEqual([2]);
  });

  it("locks taken in opposite orders can deadlock", () => {
    expect(
      together([locked("mutex", locked("other"))], [locked("other", locked("mutex"))]).deadlocks,
    ).toBe(true);
  });

  it("a cycle of locks is a deadlock although another thread goes on", () => {
    const pair = {
      kind: "spawn",
      copies: "one",
      pointer: { kind: "address", name: "x" },
      body: [locked("mutex", locked("other"))],
      meanwhile: [locked("other", locked("mutex"))],
      joins: true,
    };
    const toggle = { kind: "assign", place: variable("y"), operator: "", value: not(read("y")) };
    const busy = { kind: "while", condition: one, body: [toggle] };
    expect(together([pair], [busy]).deadlocks).toBe(true);
    expect(together([], [busy]).deadlocks).toBe("unclear");
  });

  it("polling is a deadlock if nothing will change the variable", () => {
    const polls = { kind: "while", condition: not(read("y")), body: [] };
    expect(together([polls], []).deadlocks).toBe(true);
    expect(together([polls], [add("y")]).deadlocks).toBe(false);
  });

  it("a wait can end spuriously, which rescues no deadlock", () => {
    const waits = { kind: "await", condition: read("y"), rechecks: false, body: [add("x")] };
    expect(together([waits], [])).toMatchObject({ ends: [1], deadlocks: true });
    expect(together([{ ...waits, timed: true }], []).deadlocks).toBe(false);
  });

  it("a spin on a flag ends only under fairness", () => {
    const spin = { kind: "while", condition: { kind: "not", operand: read("x") }, body: [] };
    expect(together([spin], [add("x")])).toMatchObject({ diverges: true, divergesFairly: false });
    expect(together([spin], [add("y")]).divergesFairly).toBe(true);
  });
});

describe("programs", () => {
  it("use only the features asked for", () => {
    const sources = fc
      .sample(programs({ features: ["semaphores"], maxStates: 100 }), 20)
      .map(({ source }) => source);
    expect(sources.join()).toContain("sem_post");
    expect(sources.join()).not.toMatch(/mutex|malloc|while|atomic/);
    expect(() => programs({ features: ["mutex"] })).toThrow("mutex is not among: mutexes");
  });

  it("expose a verifier that ignores atomic blocks, with a short program", async () => {
    const careless = ({ source, property }) =>
      verify(source.replace(/^ +__VERIFIER_atomic.*/gm, ""), { property, engine: "search" });
    const options = { property: "no-data-race", features: ["atomic blocks"], maxStates: 100 };
    const { counterexample, errorInstance } = await fc.check(verifiesPrograms(careless, options));
    expect(errorInstance.message).toBe("the answer is violated, but should be holds");
    expect(counterexample[0].source.match(/^ +__VERIFIER_atomic_begin/gm)).toHaveLength(2);
    expect(counterexample[0].source.split("\n").length).toBeLessThan(36);
  });
});
