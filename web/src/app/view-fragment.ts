// How a moment and a view are written in a link's fragment.

import type { View } from "./types";

const viewKeys = ["at", "from", "to", "a", "b", "speed", "select", "signals", "inside"] as const;

/** The cursors a and b are written as cursor-a and cursor-b, since b in a fragment is the packed bench. */
function parameterName(key: string): string {
  return key.length === 1 ? `cursor-${key}` : key;
}

/** Replaces the view in an address's fragment, and keeps the fragment's other parameters. */
export function writeView(address: string, view: View & { panel?: string }): string {
  const url = new URL(address);
  const fragment = new URLSearchParams(url.hash.slice(1));
  for (const key of [...viewKeys, "panel"] as const) {
    if (view[key]) fragment.set(parameterName(key), view[key]);
    else fragment.delete(parameterName(key));
  }
  url.hash = fragment.toString();
  return url.href;
}

/** The parameters in the fragment of the page's address. */
export function pageFragment(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

/** What in the page's address says which bench is open. The rest of the fragment is only a view of it. */
export function benchAddress(): string {
  return location.pathname + location.search + (pageFragment().get("b") ?? "");
}

export function readView(fragment: URLSearchParams): View {
  return Object.fromEntries(viewKeys.map((key) => [key, fragment.get(parameterName(key)) ?? undefined]));
}
