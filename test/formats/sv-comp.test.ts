import { describe, expect, it } from "vitest";
import { propertyNamed, readProperty, readSvCompTask } from "../../src/formats/sv-comp.js";

const TASK = `format_version: '2.0'
input_files: 'queue.i'
properties:
  - property_file: ../properties/no-overflow.prp
    expected_verdict: true
  - property_file: ../properties/unreach-call.prp
options:
  language: C
  data_model: LP64
`;

describe("a property file", () => {
  it.each([
    ["CHECK( init(main()), LTL(G ! call(reach_error())) )\n\n", "safety"],
    ["CHECK( init(main()), LTL(G ! call(__VERIFIER_error())) )", "safety"],
    ["\tCHECK(init(main()),LTL(F end))", "termination"],
    ["CHECK( init(main()), LTL(G ! data-race) )", "no-data-race"],
    ["CHECK( init(main()), LTL(G ! overflow) )", "no-overflow"],
    [
      ["free", "deref", "memtrack"]
        .map((part) => `CHECK( init(main()), LTL(G valid-${part}) )\n`)
        .join(""),
      "memory-safety",
    ],
  ])("%j means %s", (text, property) => {
    expect(readProperty(text, "p.prp").property).toBe(property);
  });

  it.each([
    ["", "p.prp:1:1: expected CHECK"],
    ["\nCHECK( init(main()), LTL(G valid-memtrack) )", "p.prp:2:1: this property is not supported"],
    ["CHECK( init(main()), LTL(G ! call(launch())) )", "not supported"],
    ["CHECK( init(start()), LTL(F end) )", "has to start in main"],
    ["CHECK( init(main()), LTL(F end) )\nCHECK( init(main()), LTL(G valid-free) )", "p.prp:2:1"],
  ])("%j is refused", (text, message) => {
    expect(() => readProperty(text, "p.prp")).toThrow(message);
  });

  it.each(["reach_error", "__VERIFIER_error"])(
    "counts only the call of %s that it names",
    (name) => {
      const text = `CHECK( init(main()), LTL(G ! call(${name}())) )`;
      expect(readProperty(text, "p.prp").errorCalls).toEqual([name]);
    },
  );

  it("is known by its usual name only", () => {
    expect(propertyNamed("../properties/unreach-call.prp")).toEqual({
      property: "safety",
      errorCalls: ["reach_error", "__VERIFIER_error"],
    });
    expect(propertyNamed("my-unreach-call.prp")).toBeUndefined();
  });
});

describe("a task file", () => {
  it("gives its input, its properties and its data model", () => {
    expect(readSvCompTask(TASK, "t.yml")).toMatchObject({
      inputs: [{ path: "queue.i", position: { line: 2, column: 14 } }],
      propertyFiles: [
        { path: "../properties/no-overflow.prp" },
        { path: "../properties/unreach-call.prp" },
      ],
      dataModel: "LP64",
    });
  });

  it("may be indented by tabs and have no-break spaces", () => {
    const saved = TASK.replaceAll("  ", "\t").replaceAll(": ", ":\u00a0");
    expect(readSvCompTask(saved, "t.yml")).toEqual(readSvCompTask(TASK, "t.yml"));
  });

  it("is for 32 bits unless it says otherwise", () => {
    const task = readSvCompTask("format_version: 1.0\ninput_files: [a.c]", "t.yml");
    expect(task).toMatchObject({ inputs: [{ path: "a.c" }], dataModel: "ILP32" });
  });

  it.each([
    ["", "t.yml:1:1: expected an SV-COMP task"],
    [TASK.replace("2.0", "3.0"), "t.yml:1:17: expected an SV-COMP task"],
    [TASK.replace("'queue.i'", "[a.c, {}]"), "t.yml:2:20: expected input_files with a path"],
    [TASK.replace("input_files", "inputs"), "expected input_files"],
    [TASK.replace("language: C", "language: Java"), "t.yml:8:13: only the language C"],
    [TASK.replace("LP64", "LLP64"), "t.yml:9:15: expected the data model"],
    [TASK.replace("'queue.i'", "[a.c"), /^t\.yml:\d+:\d+: /],
    ["[".repeat(50_000), "limited to 300 entries"],
    ["- ".repeat(40_000), "limited to 300 entries"],
    [" ".repeat(200_000), "limited to 100000 characters"],
  ])("is refused with a position when it is wrong (%#)", (text, message) => {
    expect(() => readSvCompTask(text, "t.yml")).toThrow(message);
  });
});
