// The bench as a list, for the keyboard and for screen readers. The list covers the picture while it has the focus.

import { on, send } from "../app/core";
import type { Entry } from "../app/types";
import { addArrowKeyFocus, element, h, refill } from "../ui/dom";

export function entryButton({ part, link, caption }: Entry): HTMLButtonElement {
  const onclick = ({ shiftKey }: MouseEvent): boolean => send({ do: shiftKey && part ? "toggle" : "select", part, link });
  return h(
    "button",
    { type: "button", className: "content", onclick },
    h("span", { className: "name" }, part ?? link),
    h("span", { className: "meaning" }, caption),
  );
}

export function setUpOutline(): void {
  const outline = element("outline");
  addArrowKeyFocus(outline);
  on("outline", (entries) => {
    const stop = entries.find(({ selected }) => selected) ?? entries[0];
    const made = entries.map((entry) =>
      Object.assign(entryButton(entry), { ariaPressed: String(entry.selected === true), tabIndex: entry === stop ? 0 : -1 }),
    );
    refill(outline, ...made);
  });
}
