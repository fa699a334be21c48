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
