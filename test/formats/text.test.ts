import { expect, it } from "vitest";
import { decodeText } from "../../src/formats/text.js";

const TEXT = "# café\nx ≤ 1\n";
const mixed = (start) =>
  Buffer.concat([start, Buffer.from("# café\n", "latin1"), Buffer.from("x ≤ 1\n")]);

it.each([
  ["UTF-8 with a mark and CRLF", Buffer.from("\ufeff# café\r\nx ≤ 1\r")],
  ["UTF-16 with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["big-endian UTF-16 without one", Buffer.from(TEXT, "utf16le").swap16()],
  ["UTF-8 with a Latin-1 line", mixed(Buffer.from(""))],
  ["the same after a mark", mixed(Buffer.from("\ufeff"))],
])("decodes %s", (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});
