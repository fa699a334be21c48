// Fetches the WebAssembly module, once for all the embeds of a page.
//
// A frame that has the module hands it to a new one over a BroadcastChannel. That joins only frames of Strobe's own
// origin, so no host page can slip code of its own in, as it could if the module passed through its hands.

/** How long a new frame waits to hear that another has the module, in milliseconds. */
const patience = 4000;

function meta(name: string): string | undefined {
  return window.parent.document.querySelector<HTMLMetaElement>(`meta[name="${name}"]`)?.content;
}

async function download(): Promise<Response> {
  // An exported folder keeps it gzipped, since a plain file server compresses nothing.
  const name = meta("strobe-static") === undefined ? "strobe.wasm" : "strobe.wasm.gz";
  const response = await fetch(name);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  if (name === "strobe.wasm") return response;
  const file = await response.blob();
  const packed = new Uint8Array(await file.slice(0, 1).arrayBuffer())[0] === 0x1f; // Some servers have the browser unpack it.
  return new Response(packed ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file);
}

/** Asks the other frames. One that is alive says so at once, and sends the module when it has it. */
function borrow(channel: BroadcastChannel): Promise<Blob | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), patience);
    channel.onmessage = ({ data }: MessageEvent<unknown>): void => {
      if (data instanceof Blob) resolve(data);
      else if (data === "none") resolve(undefined);
      else if (data === "coming") clearTimeout(timer);
    };
    channel.postMessage("wanted");
  });
}

async function share(company: boolean): Promise<Blob> {
  const channel = new BroadcastChannel(`strobe module ${new URL(".", location.href)} ${meta("strobe-build")}`);
  const borrowed = company ? await borrow(channel) : undefined;
  const module = borrowed ? Promise.resolve(borrowed) : download().then((response) => response.blob());
  channel.onmessage = async ({ data }: MessageEvent<unknown>): Promise<void> => {
    if (data !== "wanted") return;
    channel.postMessage("coming");
    channel.postMessage(await module.catch(() => "none"));
  };
  window.addEventListener("pagehide", () => channel.postMessage("none"));
  return module;
}

/** The module, with the type that compiling it as it streams demands, whatever the server called it. */
export async function fetchModule(): Promise<Response> {
  const embed = new URLSearchParams(window.parent.location.search).get("embed");
  const body = embed === null ? (await download()).body : await share(embed === "company");
  return new Response(body, { headers: { "Content-Type": "application/wasm" } });
}
