/** The options of every command that reads a C program. */

import { type Command, InvalidArgumentError, Option } from "commander";
import { DATA_MODELS, ERROR_CALLS, INTEGERS, MEMORY_MODELS } from "../certificate/program/claim.js";
import { PROPERTIES } from "../certificate/program/property.js";
import { splitWords } from "../formats/words.js";
import { didYouMean } from "../lp/suggest.js";
import { ENGINES, propertiesOf } from "../mc/verify/settings.js";
import { repeated } from "./options.js";
import { isPropertyFile } from "./program-input.js";

/** An option whose first choice is its default, and which suggests a choice for a mistyped one. */
export function choiceOption(
  flags: string,
  description: string,
  choices: readonly string[],
): Option {
  const listed = [`${choices[0]} (default)`, ...choices.slice(1)].join(", ");
  return new Option(flags, `${description}: ${listed}`).argParser((value) =>
    chosen(value, choices),
  );
}

function chosen(value: string, choices: readonly string[]): string {
  if (choices.includes(value)) return value;
  throw new InvalidArgumentError(`Choose from ${choices.join(", ")}.${didYouMean(value, choices)}`);
}

const PROPERTY_NAMES = [...PROPERTIES, "all"];
const PROPERTY_HELP = `a .prp file, or one or more of: ${PROPERTY_NAMES.join(", ").replace(",", " (default),")}`;

function properties(list: string): string {
  if (isPropertyFile(list)) return list;
  const names = list.split(/[\s,]+/).filter((name) => name !== "");
  return propertiesOf(
    (names.length > 0 ? names : [""]).map((name) => chosen(name, PROPERTY_NAMES)),
  );
}

function words(line: string, earlier: readonly string[] = []): string[] {
  const split = splitWords(line);
  if (!split) throw new InvalidArgumentError("A quotation is not closed.");
  return [...earlier, ...split];
}

function functionNames(list: string, earlier: readonly string[] = []): string[] {
  const names = list.split(/[\s,]+/).filter((name) => name !== "");
  if (names.length > 0 && names.every((name) => /^[\p{L}_$][\p{L}\d_$]*$/u.test(name))) {
    return [...earlier, ...names];
  }
  throw new InvalidArgumentError("Give the names of functions, with commas between them.");
}

function errorCalls(list: string, earlier?: readonly string[]): string[] {
  const names = functionNames(list, earlier);
  if (names.every((name) => ERROR_CALLS.some((known) => known === name))) return names;
  throw new InvalidArgumentError(`Give ${ERROR_CALLS.join(", ")} or both.`);
}

/** What the source means. */
export function withProgramOptions(command: Command): Command {
  return command
    .addOption(new Option("--property <names>", PROPERTY_HELP).argParser(properties))
    .addOption(choiceOption("--integers <kind>", "C's integers, or unbounded ones", INTEGERS))
    .addOption(choiceOption("--data-model <model>", "sizes of long and pointers", DATA_MODELS))
    .option("-D, --define <name[=value]>", "define a macro", repeated)
    .option("-I, --include <folder>", "look for included files in this folder", repeated)
    .option("--link", "the files are one program; a compile_commands.json stands for its files")
    .option("--args <words>", 'the arguments of the program, as in --args "-n 3"', words)
    .option("--error-calls <f,g>", "only these violate safety, as in unreach-call.prp", errorCalls)
    .option("--harmless <f,g>", "these functions without a body change nothing", functionNames)
    .option(
      "--may-fail <f,g>",
      "these library calls, such as malloc, may also fail",
      functionNames,
    );
}

/** What to prove of it, and how. */
export function withProofOptions(command: Command): Command {
  return command
    .option("--thread <function>", "termination of the threads that start in this function only")
    .option("--fair", "termination of weakly fair runs only")
    .option("--no-modular-bias", "do not prefer a modular proof");
}

export function withEngineOptions(command: Command): Command {
  const engine = choiceOption("--engine <name>", "how to look for the answer", ENGINES);
  const model = choiceOption("--memory-model <model>", "what atomics mean", MEMORY_MODELS);
  return withProofOptions(command.addOption(model).addOption(engine));
}
