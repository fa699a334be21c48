// The part of the transport that playback leaves alone. The rest changes in every frame.

import { on } from "./core";
import type { Transport } from "./types";

export type Controls = Omit<Transport, "clock" | "at" | "narration" | "row">;

const listeners: ((controls: Controls) => void)[] = [];
let told = "";

on("transport", ({ clock, at, narration, row, ...controls }) => {
  const text = JSON.stringify([controls, listeners.length]); // A new listener has yet to hear of them.
  if (text === told) return;
  told = text;
  for (const listener of listeners) listener(controls);
});

/** Calls back whenever the controls have changed, which spares each frame a dozen writes to the page. */
export function onControls(listener: (controls: Controls) => void): void {
  listeners.push(listener);
}
