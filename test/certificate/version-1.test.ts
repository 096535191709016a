// Certificates that the release of version 1 wrote, each with what its `check` printed. Never write
// them anew, and never change the hash: a failure here is a failure for users' certificates too.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hashOf } from "../../src/certificate/envelope.js";
import { Rejection } from "../../src/certificate/json.js";
import { check, InputError } from "../../src/index.js";
import { describeEstablished } from "../../src/report/established.js";
import { checkVersion1 } from "../../src/version-1/check.js";
import { heddle, scratch } from "../cli/heddle.js";

const FOLDER = "test/certificate/fixtures/version-1";
const STORED = readdirSync(FOLDER)
  .flatMap((name) => readFileSync(`${FOLDER}/${name}`, "utf8").trim().split("\n"))
  .map((line) => JSON.parse(line))
  .flatMap(({ files, certificates }) => {
    const [[file, text]] = Object.entries(files);
    const source = { file, text, readFile: (path) => files[path] };
    return certificates.map((stored) => ({ ...stored, files, source }));
  });
const PROGRAMS = STORED.filter(({ certificate }) => certificate.subject === "program");
const RING = STORED.find(({ source }) => source.file === "ring.c");

const nameOf = ({ source, how }) => `${source.file}: ${how}`;
const checked = (source, certificate) => checkVersion1(source, JSON.stringify(certificate));
/** That release listed each assumption on its own. */
const inFull = (result) =>
  [
    describeEstablished({ ...result, assumptions: [] }),
    ...result.assumptions.map((it) => `Assumed: ${it}`),
  ].join("\n");
/** The wording of the first line is today's. */
const gist = (printed) => printed.trim().replace(/^(holds|violated), .*/, "$1");

describe("the frozen checker", () => {
  const code = readFileSync("src/version-1/checker.js", "utf8");

  it("is the file that was generated", () => {
    expect(createHash("sha256").update(code).digest("hex")).toBe(
      "c8015fa041dbb77291a0d4e84840a88d18853c15c5b64c0b62673e8290dff48f",
    );
  });

  it("needs nothing of Node", () => {
    expect(code).not.toMatch(/\brequire\(|\bimport[ ("]|\bprocess\./);
  });

  it("is in no bundle of a command", () => {
    const phrase = "another version of Heddle wrote the certificate";
    const holders = readdirSync("dist/commands").filter(
      (name) =>
        name.endsWith(".js") && readFileSync(`dist/commands/${name}`, "utf8").includes(phrase),
    );
    expect(holders).toEqual(["version-1.js"]);
  });
});

describe("the stored certificates of version 1", () => {
  it("cover every subject, and every property with both verdicts", () => {
    const count = (of, keyOf) => new Set(of.map(({ certificate }) => keyOf(certificate))).size;
    expect(STORED.length).toBeGreaterThanOrEqual(150);
    expect(count(STORED, ({ subject }) => subject)).toBe(4);
    expect(count(PROGRAMS, ({ options, proof }) => options.property + proof.verdict)).toBe(8);
    expect(count(PROGRAMS, ({ options, model }) => options.dataModel + model.kind)).toBe(4);
  });

  it("establish what they did", () => {
    for (const stored of STORED) {
      const result = checked(stored.source, stored.certificate);
      const printed = typeof result === "string" ? result : inFull(result);
      expect(gist(printed), nameOf(stored)).toBe(gist(stored.printed.replace("accepted: ", "")));
    }
  });

  it("are rejected with an empty set of states, or without the last step of their run", () => {
    const emptied = (states) => ({ ...states, cubes: [] });
    for (const stored of PROGRAMS.filter((_, index) => index % 3 === 0)) {
      const { invariant, run, recurrent } = stored.certificate.proof;
      const states = invariant && [invariant.states].flat().map(emptied);
      const proof = {
        ...stored.certificate.proof,
        invariant: states && { ...invariant, states: states[1] ? states : states[0] },
        run: run?.slice(0, -1),
        recurrent: recurrent && emptied(recurrent),
      };
      const tampered = { ...stored.certificate, proof };
      expect(() => checked(stored.source, tampered), nameOf(stored)).toThrow(Rejection);
    }
  });

  it("are rejected for another input of their subject, even with its hash", () => {
    const of = (name) => STORED.find(({ source }) => source.file === name);
    for (const [own, other] of [
      ["lock-id.c", "lost-update.c"],
      ["conflict.txt", "furniture.txt"],
      ["absolute.smt2", "schedule.smt2"],
      ["linear.txt", "runaway.txt"],
    ]) {
      const { source } = of(other);
      const { certificate } = of(own);
      expect(() => checked(source, certificate)).toThrow(/another file/);
      const forged = { ...certificate, sha256: hashOf(source.text) };
      expect(() => checked(source, forged), own).toThrow(Rejection);
    }
  });
});

describe("a certificate of version 1", () => {
  const { files, source } = RING;
  const certificate = JSON.stringify(RING.certificate);
  const options = { file: source.file, readFile: source.readFile };

  it("comes with the faults of that version in the library", () => {
    const result = check(source.text, certificate, options);
    expect(result).toMatchObject({ status: "accepted", version: 1, verdict: "violated" });
    expect(result.knownFaults).toContainEqual(expect.stringContaining("own initialiser"));
  });

  it("gives today's InputError for a header that is gone", () => {
    expect(() => check(source.text, certificate, { file: source.file })).toThrow(InputError);
  });

  it.each(["dist/cli.js", "dist/heddle.mjs"])("comes with them in %s, which honours -I", (path) => {
    const moved = Object.entries(files).map(([name, text]) => [name.replace("include", "h"), text]);
    const cwd = scratch({ ...Object.fromEntries(moved), "proof.json": certificate });
    const command = `${process.cwd()}/${path}`;
    const result = heddle(["check", "ring.c", "proof.json", "-I", "h"], { cwd, command });
    expect(result.stdout).toMatch(/^accepted: violated.*of version 1.*own initialiser/s);
    expect(result.status).toBe(0);
  });
});
