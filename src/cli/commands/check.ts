import type { Command } from "commander";
import { unseal } from "../../certificate/envelope.js";
import { type JsonObject, Rejection } from "../../certificate/json.js";
import { EXIT } from "../exit.js";
import { readText } from "../files.js";

/** Says what the certificate establishes, or throws a `Rejection`. */
export type Check = (path: string, text: string, body: JsonObject) => string;

export function define(command: Command): void {
  command
    .description("check a certificate against its input, without any search")
    .argument("<file>", "the input that the certificate was written for")
    .argument("<certificate>", "a file written by --certificate")
    .addHelpText("after", "\nExample:\n  heddle check peterson.c proof.json")
    .action(async (path: string, certificate: string) => {
      const text = readText(path);
      try {
        const { subject, body } = unseal(readText(certificate), text);
        const module: { check: Check } = await import(`../checks/${subject}.ts`);
        console.log(`accepted: ${module.check(path, text, body)}`);
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        console.log(`rejected: ${error.message}`);
        process.exitCode = EXIT.no;
      }
    });
}
