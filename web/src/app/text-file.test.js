import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeText } from "./text-file";

const text = "until: 2µs\r\n";
const utf16 = () => Buffer.from(`\ufeff${text}`, "utf16le");

for (const [encoding, bytes] of Object.entries({
  "UTF-8": Buffer.from(text),
  "UTF-8 with a byte order mark": Buffer.from(`\ufeff${text}`),
  "UTF-16LE": utf16(),
  "UTF-16BE": utf16().swap16(),
  "Windows-1252": Buffer.from(text, "latin1"),
})) {
  test(`${encoding} is decoded`, () => assert.equal(decodeText(bytes), text));
}

test("an empty file is an empty text", () => assert.equal(decodeText(new Uint8Array()), ""));
