import { readFileSync } from "node:fs";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, it } from "vitest";
import { verify } from "../../src/index.js";
import { writeSarif } from "../../src/report/sarif.js";
import { ENDLESS, example, SAFE, UNSAFE } from "../programs.js";

const SCHEMA = "node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json";
const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
const valid = ajv.compile(JSON.parse(readFileSync(SCHEMA, "utf8")));

it("writes logs that the SARIF 2.1.0 schema accepts", async () => {
  const entries = [
    await verify(example("lost-update"), { file: "my files/100%.c", property: "no-data-race" }),
    await verify(example("lost-update"), { file: "C:\\project\\é.c" }),
    await verify(UNSAFE, { file: "/project/./a#b.c" }),
    await verify(SAFE, { file: "safe.c" }),
    await verify(ENDLESS, { timeout: 0.001 }),
    { file: "bad.c", error: "bad.c:1:1: expected {" },
  ];
  const log = JSON.parse(writeSarif(entries, "1.0.0"));
  valid(log);
  expect(valid.errors).toBeNull();
  const [{ results, invocations }] = log.runs;
  expect(results.map(({ kind }) => kind)).toEqual(["fail", "fail", "fail", "open"]);
  expect(log.runs[0].properties.holds).toMatchObject([{ uri: "safe.c", property: "safety" }]);
  for (const { fullDescription, help } of log.runs[0].tool.driver.rules) {
    expect([fullDescription.text, help.text]).toEqual(Array(2).fill(expect.stringMatching(/.\.$/)));
  }
  expect(
    results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri),
  ).toEqual([
    "my%20files/100%25.c",
    "file:///C:/project/%C3%A9.c",
    "file:///project/a%23b.c",
    "input.c",
  ]);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toBe("bad.c:1:1: expected {{");
  expect(valid({ ...log, version: "2" })).toBe(false);
});

it("keeps the interleaving in the thread flows' execution order", async () => {
  const result = await verify(example("lost-update"));
  const [{ threadFlows }] = JSON.parse(writeSarif([result], "1")).runs[0].results[0].codeFlows;
  const merged = threadFlows
    .flatMap(({ id, locations }) => locations.map((entry) => ({ id, ...entry })))
    .sort((one, other) => one.executionOrder - other.executionOrder)
    .map(({ id, location }) => [id, location.physicalLocation.region.startLine]);
  expect(threadFlows).toHaveLength(3);
  expect(merged).toEqual(result.trace.map(({ thread, line }) => [thread, line]));
});

it("has a valid result for each violation and each warning, with stacks and an object's history", async () => {
  const source = `#include <stdlib.h>
    int read_it(int *cell) { return *cell; }
    int main(void) { int *cell = malloc(4); free(cell); return read_it(cell); }`;
  const entries = [
    await verify(source),
    await verify(source, { property: "safety,memory-safety" }),
  ];
  const log = JSON.parse(writeSarif(entries, "1"));
  valid(log);
  expect(valid.errors).toBeNull();
  const [{ results, tool }] = log.runs;
  const shown = results.map(
    ({ ruleIndex, level }) => `${tool.driver.rules[ruleIndex].id} ${level}`,
  );
  expect(shown).toEqual([
    ...["assumption-broken warning", "no-assertion warning"],
    ...["memory-safety error", "no-assertion warning"],
  ]);
  expect(results[2].stacks[0].frames).toHaveLength(2);
  expect(results[2].relatedLocations).toHaveLength(2);
});

it("keeps both ends of a run that has more steps than code scanning takes", async () => {
  const result = await verify(UNSAFE);
  const trace = Array.from({ length: 12_000 }, (_, index) => {
    return { ...result.trace[0], thread: `t${index % 3}`, line: index + 1 };
  });
  const [{ threadFlows }] = JSON.parse(writeSarif([{ ...result, trace }], "1")).runs[0].results[0]
    .codeFlows;
  const places = threadFlows
    .flatMap(({ locations }) => locations)
    .sort((one, other) => one.executionOrder - other.executionOrder)
    .map(({ location }) => location);
  const lines = places.map(({ physicalLocation }) => physicalLocation.region.startLine);
  expect(lines).toHaveLength(10_000);
  expect([lines[0], lines[4999], lines[5000], lines[9999]]).toEqual([1, 5000, 7001, 12_000]);
  expect(places[4999].message.text).toContain("2000 further steps are left out");
});
