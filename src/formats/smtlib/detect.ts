/** A comment or a command. Our own text form may start with a parenthesis too. */
const SMT_LIB =
  /^\s*(;|\(\s*((set|declare|define|check|get|reset)-|(assert|push|pop|echo|reset|exit)\b))/;

export function isSmtLib(file: string, head: string): boolean {
  return /\.smt2?(\.gz)?$/i.test(file) || SMT_LIB.test(head);
}
