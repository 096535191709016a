// Installs Heddle outside the checkout, from `npm pack` and from the last commit as a git URL, and
// uses it as a user would: the command, the single file, and every entry with its types.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const manifest = readJson(join(root, "package.json"));
const example = join(root, "examples/lock-id.c");
const entries = Object.keys(manifest.exports)
  .filter((entry) => manifest.exports[entry].types)
  .map((entry) => `heddle${entry.slice(1)}`);

const CONSUMER = `${entries.map((entry, at) => `import * as entry${at} from "${entry}";`).join("\n")}
import { check, verify } from "heddle";

for (const entry of [${entries.map((_, at) => `entry${at}`)}]) {
  if (Object.keys(entry).length === 0) throw new Error("an entry exports nothing");
}
const source = ${JSON.stringify(fs.readFileSync(example, "utf8"))};
const result = await verify(source);
// @ts-expect-error: the types are real, and not \`any\`.
result.verdict satisfies number;
if (check(source, result.certificate ?? "").status !== "accepted") throw new Error("rejected");
const sources = [
  { file: "main.c", text: "void work(void); int main(void) { work(); }" },
  { file: "work.c", text: "void say(void); void work(void) { say(); }" },
];
const linked = await verify(sources, { args: [], harmless: ["say"] });
if (check(sources, linked.certificate ?? "").status !== "accepted") throw new Error("rejected");
`;

function readJson(path) {
  return JSON.parse(fs.readFileSync(path, "utf8"));
}

function run(cwd, command, ...parameters) {
  try {
    return execFileSync(command, parameters, { cwd, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${command} ${parameters.join(" ")}\n${error.stdout}${error.stderr}`);
  }
}

function assertPureJavaScript(modules) {
  for (const file of fs.readdirSync(modules, { recursive: true })) {
    assert.doesNotMatch(file, /\.(node|wasm|so|dll|dylib|exe|gyp)$/);
    if (!file.endsWith("package.json")) continue;
    const { scripts = {} } = readJson(join(modules, file));
    for (const hook of ["preinstall", "install", "postinstall"]) {
      assert.equal(scripts[hook], undefined, `${file} has a script ${hook}`);
    }
  }
}

/** The frozen checker is a file of its own, which the package must not leave out. */
function writeVersion1(folder) {
  const stored = join(root, "test/certificate/fixtures/version-1/written.jsonl");
  const { files, certificates } = JSON.parse(fs.readFileSync(stored, "utf8").split("\n")[0]);
  fs.writeFileSync(join(folder, "old.c"), Object.values(files)[0]);
  fs.writeFileSync(join(folder, "old.json"), JSON.stringify(certificates[0].certificate));
}

function tryInstalled(folder, specifier) {
  fs.mkdirSync(folder);
  fs.writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run(folder, "npm", "install", specifier);
  assertPureJavaScript(join(folder, "node_modules"));

  const heddle = (...parameters) => run(folder, "npx", "--no", "heddle", ...parameters);
  assert.match(heddle("verify", example, "--certificate", "proof.json"), /holds/);
  assert.match(heddle("check", example, "proof.json"), /^accepted/);
  assert.match(heddle("verify", example, join(root, "examples/lock-bit.c")), /2 holds/);
  const project = "node_modules/heddle/examples/work-queue";
  const database = `${project}/compile_commands.json`;
  assert.match(heddle("verify", database, "--link", "--certificate", "linked.json"), /holds/);
  assert.match(heddle("check", `${project}/main.c`, "linked.json"), /^accepted/);
  writeVersion1(folder);
  assert.match(heddle("check", "old.c", "old.json"), /^accepted.*version 1/s);

  run(folder, "npm", "install", `fast-check@${manifest.peerDependencies["fast-check"]}`);
  fs.writeFileSync(join(folder, "consumer.ts"), CONSUMER);
  const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "consumer.ts"];
  run(folder, process.execPath, join(root, "node_modules/typescript/bin/tsc"), ...flags);
  run(folder, process.execPath, "consumer.js");
}

const scratch = fs.mkdtempSync(join(tmpdir(), "heddle-package-"));
try {
  const tarball = run(root, "npm", "pack", "--silent", "--pack-destination", scratch).trim();
  tryInstalled(join(scratch, "packed"), join(scratch, tarball));
  console.log("from npm pack: ok");

  tryInstalled(join(scratch, "cloned"), `git+${pathToFileURL(root)}`);
  console.log("from a git URL: ok");

  fs.copyFileSync(
    join(scratch, "packed/node_modules/heddle/dist/heddle.mjs"),
    join(scratch, "h.mjs"),
  );
  assert.match(run(scratch, process.execPath, "h.mjs", "verify", example), /holds/);
  writeVersion1(scratch);
  assert.match(run(scratch, process.execPath, "h.mjs", "check", "old.c", "old.json"), /^accepted/);
  console.log("the single file: ok");
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
