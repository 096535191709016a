import { execFileSync } from "node:child_process";

/** The tests of the command run what is in dist/, so it has to be the present source. */
export default function setup() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
