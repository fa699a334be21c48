// Copying to the clipboard.

import { button, h } from "./dom";
import { toast, withErrorToast } from "./toast";

export async function copy(text: string): Promise<void> {
  // The clipboard is there only on a secure origin.
  if (!navigator.clipboard) throw new Error("This browser lets only an https page copy. Select the text and press Ctrl+C.");
  await navigator.clipboard.writeText(text);
  toast("Copied.");
}

/** A text to copy, under a label and over a note. */
export function copyField(
  name: string,
  label: string,
  note: string,
  rows = 0,
): { root: HTMLElement; input: HTMLInputElement | HTMLTextAreaElement } {
  const input = rows ? h("textarea", { readOnly: true, name, rows }) : h("input", { readOnly: true, name });
  input.onfocus = (): void => input.select();
  const selectAndCopy = withErrorToast(() => {
    input.select();
    return copy(input.value);
  });
  const root = h(
    "label",
    { className: "link" },
    h("span", {}, label),
    input,
    button("Copy", selectAndCopy, { ariaLabel: `Copy the ${label.toLowerCase()}` }),
    h("span", { className: "doc" }, note),
  );
  return { root, input };
}
