import type { Command } from "commander";
import { writeWhole } from "../files.js";
import { PAGE } from "../playground-page.js";
import { print } from "../terminal.js";

export function define(command: Command): void {
  command
    .description("write the playground: one HTML file that works without a network")
    .argument("[out]", "where to write it", "heddle-playground.html")
    .addHelpText("after", "\nExample:\n  heddle playground lecture.html")
    .action((out: string) => {
      writeWhole(out, PAGE);
      print(`Wrote ${out}. Open it in a browser.`);
    });
}
