// Decodes a text file as editors really save it.

/** The first byte of each UTF-16 byte order mark. Neither can start UTF-8. */
const utf16: Record<number, string> = { 255: "utf-16le", 254: "utf-16be" };

/** Decodes UTF-8, or UTF-16 with a byte order mark. Anything else is read as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder(utf16[bytes[0] ?? 0] ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Tells a picture, a program or the like from text, by a control character that no editor writes. */
export function isBinary(decoded: string): boolean {
  const lastBeforeTab = 8;
  return [...decoded.slice(0, 4096)].some((letter) => letter.charCodeAt(0) <= lastBeforeTab);
}
