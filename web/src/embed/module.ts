// Fetches and compiles the WebAssembly module, once for all the embeds of a page.
//
// A frame that has the module passes it to a new one over a BroadcastChannel. That joins only frames of Strobe's own
// origin, so no host page can slip in code of its own, as it could if the module passed through the host.

import { buildID, isStaticExport } from "../app/build-info";
import { openChannel } from "../ui/channel";

const gzipFirstByte = 0x1f;

async function download(): Promise<Response> {
  // An exported folder keeps the module gzipped, since a plain file server compresses nothing.
  const name = isStaticExport ? "strobe.wasm.gz" : "strobe.wasm";
  const response = await fetch(name);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  if (!isStaticExport) return response;
  const file = await response.blob();
  const [firstByte] = new Uint8Array(await file.slice(0, 1).arrayBuffer());
  const packed = firstByte === gzipFirstByte; // Some servers have the browser unpack it.
  return new Response(packed ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file);
}

/** Asks the other frames for the module, and waits longer if one is known to have it. From then on this frame answers theirs. */
async function share(hasPeers: boolean): Promise<Blob> {
  const channel = openChannel(`strobe module ${new URL(".", location.href)} ${buildID}`);
  if (!channel) return (await download()).blob();
  const borrowed = await new Promise<Blob | undefined>((resolve) => {
    channel.onmessage = ({ data }: MessageEvent<unknown>): void => {
      if (data instanceof Blob) resolve(data);
    };
    channel.postMessage("wanted");
    setTimeout(resolve, hasPeers ? 10_000 : 100);
  });
  const module = borrowed ?? (await (await download()).blob());
  channel.onmessage = ({ data }: MessageEvent<unknown>): void => {
    if (data === "wanted") channel.postMessage(module);
  };
  return module;
}

/** The module, with the type that compiling it as it streams demands, whatever the server called it. */
async function fetchModule(): Promise<Response> {
  const headers = { "Content-Type": "application/wasm" };
  const embed = new URLSearchParams(location.search).get("embed");
  if (embed !== null) return new Response(await share(embed !== ""), { headers });
  const response = await download();
  // Only for the server's own response does a browser keep the compiled code until the next visit.
  return response.headers.get("Content-Type") === headers["Content-Type"] ? response : new Response(response.body, { headers });
}

export async function compileModule(): Promise<WebAssembly.Module> {
  return WebAssembly.compileStreaming(fetchModule());
}
