// Puts the page's moment and view into a link, and shows those that a link names.

import { choosePanel, chosenPanel } from "../panels/dock";
import { call, send } from "./core";
import { pageFragment, readView, writeView } from "./view-fragment";

/** An address with what the user is looking at added to its fragment. */
export function withView(address: string): string {
  return writeView(address, { ...call({ do: "view" }), panel: chosenPanel() === "waves" ? undefined : chosenPanel() });
}

export function withoutView(address: string): string {
  return writeView(address, {});
}

/** Shows the view in the page's address, and reports whether that names a moment. */
export function showAddressedView(): boolean {
  const fragment = pageFragment();
  const view = readView(fragment);
  choosePanel(fragment.get("panel") ?? "");
  send({ do: "setView", view });
  return Boolean(view.at ?? view.from);
}
