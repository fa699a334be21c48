// How large a bench may be. Go has the last word: these checks refuse a file before it is read or parsed.

/** The most that a bench's text may be, without its files. */
const maxTextBytes = 1 << 20;
/** The most that a bench's files may be in all. */
export const maxFileBytes = 32 << 20;
/** The most that a bench may be with its files inlined. Base64 and its indentation take up to 8 letters for 5 bytes. */
export const maxSourceBytes = maxTextBytes + Math.floor((maxFileBytes * 8) / 5);

/** Whether a text is too long for a bench that inlines no files, and plainly inlines none. */
export function isTooLongWithoutFiles(text: string): boolean {
  return text.length > maxTextBytes && !/files/i.test(text);
}

/** Reads a stream that holds a bench. Gives up, with undefined, as soon as there is more than any bench may be. */
export async function readBenchBytes(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<Uint8Array | undefined> {
  const reader = stream.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > maxSourceBytes) {
      void reader.cancel();
      return undefined;
    }
    chunks.push(read.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
