// Starts the Go module inside the iframe, which Ebitengine takes over.

import { fetchModule } from "../embed/module";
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
let resting = false;

window.requestAnimationFrame = (callback: FrameRequestCallback): number => {
  if (awake && !resting) return requestFrame(callback);
  held = callback;
  return 0;
};

function wake(): void {
  awake = true;
  if (!held || resting) return;
  requestFrame(held);
  held = undefined;
}

function rest(now: boolean): void {
  resting = now;
  wake();
}

let handed: Uint8Array | undefined;

/** Go takes only an array of this frame's own. */
function hand(file: Uint8Array): void {
  handed = new Uint8Array(file.buffer);
}

Object.assign(window, {
  strobeHost: {
    // Go is still inside this call, so the page's first command waits for it to return.
    started: (): void => queueMicrotask(() => page.started({ call: (request) => strobeCall(request), wake, rest, hand })),
    file(): Uint8Array | undefined {
      const file = handed;
      handed = undefined;
      return file;
    },
    blind: (): void => page.blind(),
    picture(svg: string): void {
      document.body.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
    },
    update(sections: string, busy: boolean): void {
      awake = false;
      if (busy) wake();
      page.update(sections);
    },
  },
});
window.addEventListener("resize", wake);
// Ebitengine would reload the frame, and come back with an empty bench.
window.addEventListener(
  "webglcontextlost",
  (event) => {
    event.stopPropagation();
    page.stopped();
  },
  { capture: true },
);

async function start(): Promise<void> {
  const go = new Go();
  const [module] = await Promise.all([
    WebAssembly.instantiateStreaming(fetchModule(), go.importObject),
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
