/** A place in a text. Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** `file:line:column: message`, the form in which every message names its place. */
export function located({ file, line, column }: Position, message: string): string {
  return `${file}:${line}:${column}: ${message}`;
}

/** Input that cannot be read or is not supported. The message is `file:line:column: reason`. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly position: Position;
  readonly reason: string;

  constructor({ file, line, column }: Position, reason: string) {
    super(located({ file, line, column }, reason));
    this.position = { file, line, column };
    this.reason = reason;
  }
}
