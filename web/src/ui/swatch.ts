import { h } from "./dom";

/** A patch in the colour of one of a processor's activities. */
export function swatch(activity: string): HTMLElement {
  const made = h("span", { className: "swatch" });
  made.dataset.activity = activity;
  return made;
}
