// The stored certificates are from scripts/store-certificates.js. They must stay accepted whatever
// becomes of the front end, so a failure here is never mended by writing them again.

import { readdirSync, readFileSync } from "node:fs";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { hashOf } from "../../src/certificate/envelope.js";
import { readProgram, writeProgram } from "../../src/certificate/program/stored.js";
import { check, verify } from "../../src/index.js";
import { Models } from "../../src/mc/verify/models.js";
import { heddle, scratch } from "../cli/heddle.js";
import { ENDLESS, SAFE, UNSAFE } from "../programs.js";
import { renumberModel, renumberModule } from "./renumber.js";

const FOLDER = "test/certificate/fixtures/version-2";
const STORED = readdirSync(FOLDER)
  .flatMap((name) => readFileSync(`${FOLDER}/${name}`, "utf8").trim().split("\n"))
  .map((line) => JSON.parse(line));

function checkStored({ files, certificate }) {
  const [[file, text]] = Object.entries(files);
  return check(text, JSON.stringify(certificate), { file, readFile: (path) => files[path] });
}

const nameOf = ({ files, certificate }) =>
  `${Object.keys(files)[0]} ${JSON.stringify(certificate.options)}`;
const certify = async (...all) => JSON.parse((await verify(...all)).certificate);

afterEach(() => vi.restoreAllMocks());

describe("the stored certificates of version 2", () => {
  it("cover every kind of model and every property, with both verdicts", () => {
    const count = (keyOf) => new Set(STORED.map(({ certificate }) => keyOf(certificate))).size;
    expect(count(({ model }) => model.kind)).toBe(3);
    expect(count(({ options, proof }) => options.property + proof.verdict)).toBe(8);
  });

  it("are accepted", () => {
    for (const stored of STORED) {
      const { verdict } = stored;
      expect(checkStored(stored), nameOf(stored)).toMatchObject({ version: 2, verdict });
    }
  });

  it("are accepted by a front end that numbers everything differently", () => {
    const { build } = Models.prototype;
    Object.defineProperty(Models.prototype, "module", {
      configurable: true,
      set(module) {
        Object.defineProperty(this, "module", { value: renumberModule(module) });
      },
    });
    onTestFinished(() => delete Models.prototype.module);
    vi.spyOn(Models.prototype, "build").mockImplementation(function* (...all) {
      return renumberModel(yield* build.apply(this, all));
    });
    for (const stored of STORED) {
      const { verdict } = stored;
      expect(checkStored(stored), nameOf(stored)).toMatchObject({ verdict, migrated: true });
    }
  });

  it("hold models that read back as they were written", () => {
    for (const { model } of STORED.map(({ certificate }) => certificate)) {
      if (model.kind !== "ir")
        expect(writeProgram(readProgram(model.content))).toEqual(model.content);
    }
  });
});

describe("a model that is not the source's", () => {
  const forged = async (text, donor, options) => {
    const { model, proof } = await certify(donor, options);
    return JSON.stringify({ ...(await certify(text, options)), model, proof });
  };

  it.each(["search", "rely-guarantee"])(
    "proves nothing, though its proof fits (%s)",
    async (engine) => {
      expect(check(UNSAFE, await forged(UNSAFE, SAFE, { engine })).reason).toMatch(
        /now violated, not holds/,
      );
      expect(check(SAFE, await forged(SAFE, UNSAFE, { engine })).reason).toMatch(
        /now holds, not violated/,
      );
    },
  );

  it("lends the verdict none of its assumptions", async () => {
    const text = "#include <stdlib.h>\nint main(void) { return 1 / rand(); }";
    const result = check(text, await forged(text, SAFE, { engine: "rely-guarantee" }));
    expect(result).toMatchObject({ verdict: "holds", migrated: true });
    expect(result.assumptions).toContainEqual(expect.stringContaining("zero"));
  });

  it("is rejected when the migration runs out of time", async () => {
    const certificate = await certify(SAFE);
    const sha256 = hashOf(ENDLESS);
    const inputs = { ...certificate.inputs, files: [{ path: "a.c", sha256 }] };
    const text = JSON.stringify({ ...certificate, sha256, inputs });
    expect(check(ENDLESS, text, { timeout: 0.2 }).reason).toMatch(/the time limit was reached/);
    const cwd = scratch({ "a.c": ENDLESS, "c.json": text });
    expect(heddle(["check", "a.c", "c.json", "--timeout", "0.5"], { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^rejected: .*the time limit was reached/),
    });
  });

  it.each([
    ["fails at once", [["fail", "assertion"]], /does not fit its own model/],
    ["has a cycle", [["either", 0, 0]], /malformed/],
    ["leads nowhere", [["halt"], ["either", 1, 2]], /malformed/],
    ["moves to no location", [["move", 1e6]], /malformed/],
    ["assigns to no variable", [["halt"], ["assign", 1e6, [0], 1]], /malformed/],
    ["has a fraction", [["halt"], ["branch", "=", ["1/2"], 1, 1]], /malformed/],
    ["has an unknown instruction", [["skip"]], /malformed/],
  ])("is rejected if it %s", async (_, instructions, reason) => {
    const certificate = await certify(SAFE, { engine: "rely-guarantee" });
    const [main] = certificate.model.content.threads;
    Object.assign(main, { instructions, steps: main.steps.map(() => 0) });
    expect(check(SAFE, JSON.stringify(certificate)).reason).toMatch(reason);
  });
});

describe("the inputs of a certificate", () => {
  const TREE = {
    "src/main.c": `#include <assert.h>\n#include <one.h>\n#include <system.h>
      #if __has_include("extra.h")\n#include "extra.h"\n#endif
      int main(void) { assert(one() == ONE); }`,
    "src/extra.h": "",
    "lib/one.c": "int one(void) { return VALUE; }",
    "include/one.h": "int one(void);",
  };
  const disk = (root, changes = {}) => {
    const files = Object.entries(TREE).map(([path, text]) => [`${root}/${path}`, text]);
    const all = { ...Object.fromEntries(files), "/usr/system.h": "#define ONE 1", ...changes };
    return (path) => all[path];
  };
  const linked = [
    { file: "/a/src/main.c", text: TREE["src/main.c"] },
    { file: "/a/lib/one.c", text: TREE["lib/one.c"], defines: ["VALUE=1"] },
  ];
  const written = verify(linked, { includeFolders: ["/a/include", "/usr"], readFile: disk("/a") });
  const checkMoved = async (changes, includeFolders) => {
    const options = { file: "b/c/src/main.c", readFile: disk("b/c", changes), includeFolders };
    return check(TREE["src/main.c"], (await written).certificate, options);
  };

  it("are found after the tree has moved and a system's headers have not", async () => {
    const result = await checkMoved();
    expect(result).toMatchObject({
      verdict: "holds",
      options: { includeFolders: ["b/c/include", "/usr"] },
      files: [{ file: "b/c/src/main.c" }, { file: "b/c/lib/one.c", defines: ["VALUE=1"] }],
    });
    expect(result).not.toHaveProperty("migrated");
  });

  it("are found where includeFolders says", async () => {
    const changes = { "b/c/include/one.h": undefined, "far/one.h": TREE["include/one.h"] };
    expect((await checkMoved(changes, ["far", "/usr"])).status).toBe("accepted");
  });

  it.each([
    [
      { "b/c/lib/one.c": "int one(void) { return 1; }" },
      "a linked file has changed: b/c/lib/one.c",
    ],
    [{ "b/c/lib/one.c": undefined }, "a linked file is missing: b/c/lib/one.c"],
    [{ "b/c/include/one.h": "not C" }, "an included file has changed: b/c/include/one.h"],
    [{ "b/c/src/extra.h": undefined }, "an included file is missing: b/c/src/extra.h"],
    [{ "b/c/include/assert.h": "#define assert(x)" }, "is not among those that it lists"],
    [{ "b/c/include/one.h": "", "/a/include/one.h": TREE["include/one.h"] }, "has changed"],
  ])("are rejected after %j", async (changes, reason) => {
    expect((await checkMoved(changes)).reason).toContain(reason);
  });

  it("must be those of a list that check is given", async () => {
    const { certificate } = await written;
    const checkList = (list) => check(list, certificate, { readFile: disk("/a") });
    expect(checkList(linked).status).toBe("accepted");
    expect(checkList(linked.slice(0, 1)).reason).toMatch(/of 2 files, not of 1/);
    expect(checkList([linked[0], { ...linked[1], defines: ["VALUE=2"] }]).reason).toMatch(/macros/);
  });
});
