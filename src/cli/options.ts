import { type Command, InvalidArgumentError } from "commander";

export interface AnswerOptions {
  readonly json?: boolean;
  readonly timeout?: number;
  readonly certificate?: string;
}

export function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Give a positive number of seconds.");
}

/** A parser for a whole number from `min` to `max`. */
export function wholeNumber(max: number, min = 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** A parser for an option that can be given more than once. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function withTimeout(command: Command): Command {
  return command.option("--timeout <seconds>", "answer `unknown` after this long", seconds);
}

/** Adds the options of every command that gives an answer. */
export function withAnswerOptions(command: Command): Command {
  return withTimeout(command)
    .option("--json", "print the result as JSON")
    .option("--certificate <out>", "write a certificate that `heddle check` accepts");
}
