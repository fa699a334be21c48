import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { packForLink, unpack } from "./packed";

const mebibyte = 1 << 20;
const packWithZlib = (text) => `1.${deflateRawSync(text).toString("base64url")}`;

/** Text from one-byte to four-byte characters, the same for the same seed. */
function randomText(seed) {
  const letters = [..."ab: \n#µ計😀"];
  let state = seed;
  return Array.from({ length: seed * 7 }, () => {
    state = (state * 48271) % 0x7fffffff;
    return letters[state % letters.length];
  }).join("");
}

test("a link is raw deflate in base64url, as zlib reads and writes it", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const text = randomText(seed);
    const packed = await packForLink(text);
    assert.match(packed, /^1\.[\w-]+$/);
    assert.equal(inflateRawSync(Buffer.from(packed.slice(2), "base64url")).toString(), text);
    assert.equal(await unpack(packWithZlib(text)), text);
  }
});

test("a link holds 1 MiB and no more", async () => {
  assert.equal((await unpack(packWithZlib("a".repeat(mebibyte)))).length, mebibyte);
  await assert.rejects(unpack(packWithZlib("a".repeat(mebibyte + 1))), /more than the 1 MiB/);
});

test("a link that is cut short, garbled or newer is refused with the cause", async () => {
  await assert.rejects(unpack(packWithZlib(randomText(30)).slice(0, 40)), /damaged/);
  await assert.rejects(unpack("1.not base64!"), /damaged/);
  await assert.rejects(unpack("2.AAAA"), /newer Strobe/);
});
