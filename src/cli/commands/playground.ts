import type { Command } from "commander";
import { requireWritable } from "../output.js";
import { writePlayground } from "../playground-page.js";

export function define(command: Command): void {
  command
    .description("write the playground: one HTML file that works without a network")
    .argument("[out]", "where to write it", "heddle-playground.html")
    .addHelpText("after", "\nExample:\n  heddle playground lecture.html")
    .action((out: string) => {
      requireWritable(out);
      writePlayground(out);
    });
}
