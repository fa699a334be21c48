// A whole bench in a link's fragment: a version, a dot, and its text deflated and in base64url.

import { fromBase64 } from "../files/base64";

const version = "1.";
/** The most that a bench's text may be, without its files and with them inlined. */
export const maxTextBytes = 1 << 20;
export const maxSourceBytes = maxTextBytes + Math.floor(((32 << 20) * 8) / 5);
/** Linux takes no longer argument for a command, and mail and chat programs cut a link far sooner. */
const maxLinkLetters = 128_000;

export const tooLongForLink = "This bench is too long for a link, which holds 128,000 letters.";

export async function pack(source: string): Promise<string> {
  return encode(await deflate(source));
}

/** Like pack, but undefined if the result is too long for a link. */
export async function packForLink(source: string): Promise<string | undefined> {
  const bytes = await deflate(source);
  return (bytes.length * 4) / 3 < maxLinkLetters ? encode(bytes) : undefined;
}

async function deflate(source: string): Promise<Uint8Array> {
  const deflated = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  return new Uint8Array(await new Response(deflated).arrayBuffer());
}

function encode(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return version + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpack(packed: string): Promise<string> {
  if (!packed.startsWith(version)) throw new Error("This link was made by a newer Strobe.");
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    const base64 = packed.slice(version.length).replaceAll("-", "+").replaceAll("_", "/");
    const deflated = new Blob([fromBase64(base64)]);
    const reader = deflated.stream().pipeThrough(new DecompressionStream("deflate-raw")).getReader();
    for (let read = await reader.read(); !read.done && size <= maxSourceBytes; read = await reader.read()) {
      chunks.push(read.value);
      size += read.value.length;
    }
  } catch {
    throw new Error("This link is damaged. Was it cut short when it was copied?");
  }
  const source = size > maxSourceBytes ? "" : await new Blob(chunks).text();
  if (size > maxTextBytes && !/files/i.test(source)) throw new Error("This link holds more than the 1 MiB that a bench may be.");
  return source;
}
