const LINE_FEED = 10;

/**
 * The text of a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, else
 * Windows-1252 (which covers Latin-1). Every line ending becomes `\n`.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, "\n");
}

function decode(bytes: Uint8Array): string {
  // Without a mark, UTF-16 shows in the zero byte of the first character, which is ASCII.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  return decodeEightBit(bytes);
}

/** UTF-8, but a line that is not is Windows-1252: a file that two editors have saved has both. */
export function decodeEightBit(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const whole = utf8.decode(bytes);
  if (!whole.includes("\ufffd")) return whole;
  const legacy = new TextDecoder("windows-1252");
  let end = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 2 : -1;
  const lines = whole.split("\n").map((line) => {
    const start = end + 1;
    end = bytes.indexOf(LINE_FEED, start);
    if (!line.includes("\ufffd")) return line;
    return legacy.decode(bytes.subarray(start, end < 0 ? undefined : end));
  });
  return lines.join("\n");
}
