// A moment and a view, in a link's fragment.

import { call, send } from "./core";
import { choosePanel, chosenPanel } from "./dock";
import type { View } from "./types";

const words = ["at", "from", "to", "a", "b", "speed", "select", "signals"] as const;

/** An address with what the user is looking at added to its fragment. */
export function withView(address: string): string {
  const url = new URL(address);
  const fragment = new URLSearchParams(url.hash.slice(1));
  const view = call<View>({ do: "view" });
  const wanted = { ...view, panel: chosenPanel() === "waves" ? undefined : chosenPanel() };
  for (const word of [...words, "panel"] as const) {
    if (wanted[word]) fragment.set(spelled(word), wanted[word]);
    else fragment.delete(spelled(word));
  }
  url.hash = fragment.toString();
  return url.href;
}

/** In a fragment, b is the packed bench. */
function spelled(word: string): string {
  return word.length === 1 ? `cursor-${word}` : word;
}

/** Takes up the view in the page's address, and reports whether that names a moment. */
export function showAddressedView(): boolean {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const view: View = Object.fromEntries(words.map((word) => [word, fragment.get(spelled(word)) ?? undefined]));
  choosePanel(fragment.get("panel") ?? chosenPanel());
  send({ do: "setView", view });
  return Boolean(view.at ?? view.from);
}
