// Starts the Go module inside the iframe, which Ebitengine takes over.

import type {} from "./types";

declare const Go: new () => {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
};
declare const strobeCall: (request: string) => string;

const page = window.parent.strobePage;

// Ebitengine asks for frames without end. They are held back while nothing moves, so a paused page costs nothing.
const requestFrame = window.requestAnimationFrame.bind(window);
let held: FrameRequestCallback | undefined;
let awake = true;

window.requestAnimationFrame = (callback: FrameRequestCallback): number => {
  if (awake) return requestFrame(callback);
  held = callback;
  return 0;
};

function wake(): void {
  awake = true;
  if (held) requestFrame(held);
  held = undefined;
}

Object.assign(window, {
  strobeHost: {
    // Go is still inside this call, so the page's first command waits for it to return.
    started: (): void => queueMicrotask(() => page.started({ call: (request) => strobeCall(request), wake })),
    blind: (why: string): void => page.blind(why),
    update(sections: string, busy: boolean): void {
      awake = false;
      if (busy) wake();
      page.update(sections);
    },
  },
});
window.addEventListener("resize", wake);

async function start(): Promise<void> {
  const go = new Go();
  const [module] = await Promise.all([
    WebAssembly.instantiateStreaming(fetch("strobe.wasm"), go.importObject),
    // Letters go into the atlas once, so the fonts must be there first. Without them the system's are used.
    Promise.allSettled(
      ["400 12px Inter", "600 12px Inter", '400 12px "JetBrains Mono"'].map((font) => document.fonts.load(font)),
    ),
  ]);
  await go.run(module.instance);
}

start().then(
  () => page.stopped("it ran out of memory, or met a fault of its own"),
  (error: unknown) => page.stopped(String(error)),
);
