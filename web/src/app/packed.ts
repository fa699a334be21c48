// A whole bench in a link's fragment: a version, a dot, and its text deflated and in base64url.

import { fromBase64 } from "../files/base64";
import { isTooLongWithoutFiles, readBenchBytes } from "./bench-size";

const version = "1.";
/** Linux takes no longer argument for a command, and mail and chat programs cut a link far sooner. */
const maxLinkLetters = 128_000;

export const tooLongForLink = "This bench is too long for a link, which holds 128,000 letters.";

/** Packs a bench, unless the result is too long for a link. */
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

async function inflate(base64url: string): Promise<Uint8Array | undefined> {
  const deflated = new Blob([fromBase64(base64url.replaceAll("-", "+").replaceAll("_", "/"))]);
  return readBenchBytes(deflated.stream().pipeThrough(new DecompressionStream("deflate-raw")));
}

export async function unpack(packed: string): Promise<string> {
  if (!packed.startsWith(version)) throw new Error("This link was made by a newer Strobe.");
  const bytes = await inflate(packed.slice(version.length)).catch(() => {
    throw new Error("This link is damaged. Was it cut short when it was copied?");
  });
  const source = bytes && new TextDecoder().decode(bytes);
  if (source === undefined || isTooLongWithoutFiles(source)) {
    throw new Error("This link holds more than the 1 MiB that a bench may be.");
  }
  return source;
}
