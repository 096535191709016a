/** A command line as a shell splits it, with nothing expanded. */

// Blanks, 'text', "text", an escaped character, or any character that opens no quotation.
const POSIX = /(\s+)|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^'"])/gsy;
// On Windows a backslash separates folders, and escapes only a double quote.
const WINDOWS = /(\s+)|(?!)()|"((?:\\"|[^"])*)"|\\(")|([^"])/gsy;

/** Undefined if a quotation is not closed. */
export function splitWords(line: string, windows = false): string[] | undefined {
  const words: string[] = [];
  const escapes = windows ? /\\(")/g : /\\(["\\$`])/g;
  let word: string | undefined;
  let read = 0;
  for (const match of line.matchAll(windows ? WINDOWS : POSIX)) {
    const [whole, blanks, single, double, escaped, plain] = match;
    read += whole.length;
    if (blanks === undefined) {
      word = (word ?? "") + (single ?? double?.replace(escapes, "$1") ?? escaped ?? plain);
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  if (read < line.length) return undefined;
  return word === undefined ? words : [...words, word];
}

/** The word as a shell would take it back. */
export function quoteWord(word: string): string {
  if (/^[\w=./+,:@%-]+$/.test(word)) return word;
  return /["\\$`]/.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`;
}
