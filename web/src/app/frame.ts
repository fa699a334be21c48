// Starts the Go module inside the iframe, which Ebitengine takes over.

import { prepareForEbitengine } from "./ebitengine";
import { showPicture } from "./svg-picture";
import type {} from "./types";

declare const Go: new () => {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
};
declare const strobeCall: (request: string) => string;
declare const strobeCatchUp: () => boolean;

const page = window.parent.strobePage;

// Ebitengine asks for frames without end. They are held back while nothing moves, so a paused page costs nothing.
const requestFrame = window.requestAnimationFrame.bind(window);
let heldCallback: FrameRequestCallback | undefined;
let awake = true;
let suspended = false;

window.requestAnimationFrame = (callback: FrameRequestCallback): number => {
  if (awake && !suspended) return requestPainting(callback);
  heldCallback = callback;
  return 0;
};

/** Asks for a frame, which is put off while the run catches up with the playhead. The last picture stays meanwhile. */
function requestPainting(paint: FrameRequestCallback): number {
  return requestFrame((time) => (strobeCatchUp() ? keepCatchingUp(paint) : paint(time)));
}

const nextSlice = new MessageChannel();

/** Runs slice after slice, and then paints. A message lets the browser handle input, and does not wait for the display. */
function keepCatchingUp(paint: FrameRequestCallback): void {
  nextSlice.port1.onmessage = (): void => {
    if (strobeCatchUp()) nextSlice.port2.postMessage(0);
    else window.requestAnimationFrame(paint);
  };
  nextSlice.port2.postMessage(0);
}

function wake(): void {
  awake = true;
  if (!heldCallback || suspended) return;
  requestPainting(heldCallback);
  heldCallback = undefined;
}

function suspendPainting(now: boolean): void {
  suspended = now;
  wake();
}

let passedFile: Uint8Array | undefined;

/** Wraps the bytes anew, since Go accepts only a Uint8Array made in this frame. */
function passFile(file: Uint8Array): void {
  passedFile = new Uint8Array(file.buffer);
}

Object.assign(window, {
  strobeHost: {
    // Go is still inside this call, so the page's first command waits for it to return.
    started: (): void =>
      queueMicrotask(() => page.started({ call: (request) => strobeCall(request), wake, suspendPainting, passFile })),
    file(): Uint8Array | undefined {
      const file = passedFile;
      passedFile = undefined;
      return file;
    },
    onNoWebGL: (): void => page.onNoWebGL(),
    picture: showPicture,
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
  prepareForEbitengine();
  const go = new Go();
  const [instance] = await Promise.all([
    page.module.then((module) => WebAssembly.instantiate(module, go.importObject)),
    // Letters go into the atlas once, so the fonts must be there first. Without them the system's are used.
    Promise.allSettled(
      ["400 12px Inter", "600 12px Inter", '400 12px "JetBrains Mono"'].map((font) => document.fonts.load(font)),
    ),
  ]);
  await go.run(instance);
}

start().then(
  () => page.stopped("it ran out of memory, or met a fault of its own"),
  (error: unknown) => page.stopped(String(error)),
);
