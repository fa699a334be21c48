// A whole bench in a link's fragment: a version, a dot, and its text deflated and in base64url.

const version = "1.";
const maxBytes = 1 << 20; // As for any bench.

export async function pack(source: string): Promise<string> {
  const deflated = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return version + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpack(packed: string): Promise<string> {
  if (!packed.startsWith(version)) throw new Error("This link was made by a newer Strobe.");
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    const binary = atob(packed.slice(version.length).replaceAll("-", "+").replaceAll("_", "/"));
    const deflated = new Blob([Uint8Array.from(binary, (letter) => letter.charCodeAt(0))]);
    const reader = deflated.stream().pipeThrough(new DecompressionStream("deflate-raw")).getReader();
    for (let read = await reader.read(); !read.done && size <= maxBytes; read = await reader.read()) {
      chunks.push(read.value);
      size += read.value.length;
    }
  } catch {
    throw new Error("This link is damaged. Was it cut short when it was copied?");
  }
  if (size > maxBytes) throw new Error("This link holds more than the 1 MiB that a bench may be.");
  return new Blob(chunks).text();
}
