// A moment and a view, in a link's fragment.

import { choosePanel, chosenPanel } from "../panels/dock";
import { call, send } from "./core";
import type { View } from "./types";

const words = ["at", "from", "to", "a", "b", "speed", "select", "signals"] as const;

function rewritten(address: string, view: View & { panel?: string }): string {
  const url = new URL(address);
  const fragment = new URLSearchParams(url.hash.slice(1));
  for (const word of [...words, "panel"] as const) {
    if (view[word]) fragment.set(spelled(word), view[word]);
    else fragment.delete(spelled(word));
  }
  url.hash = fragment.toString();
  return url.href;
}

/** An address with what the user is looking at added to its fragment. */
export function withView(address: string): string {
  return rewritten(address, { ...call<View>({ do: "view" }), panel: chosenPanel() === "waves" ? undefined : chosenPanel() });
}

export function withoutView(address: string): string {
  return rewritten(address, {});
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
