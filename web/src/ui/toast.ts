// Messages that are not about any one field: a toast passes, and the banner stays.

import { button, type Child, element, fill, h, messageOf } from "./dom";

let timer = 0;

export function toast(what: unknown): void {
  const box = element("toast");
  const text = messageOf(what);
  box.textContent = text;
  box.hidePopover(); // Showing it again puts it over any dialog.
  box.showPopover();
  clearTimeout(timer);
  const readingTime = 3000 + 40 * text.length; // Milliseconds.
  timer = window.setTimeout(() => box.hidePopover(), readingTime);
}

export function banner(text: string, ...actions: Child[]): void {
  const box = element("banner");
  fill(box, h("span", {}, text), ...actions, button("×", clearBanner, { className: "quiet", ariaLabel: "Dismiss" }));
  box.hidden = false;
}

export function clearBanner(): void {
  element("banner").hidden = true;
}

/** Wraps what a button does, so that a failure shows as a toast. */
export function withErrorToast(action: () => unknown): () => Promise<void> {
  return async () => {
    try {
      await action();
    } catch (error) {
      toast(error);
    }
  };
}
