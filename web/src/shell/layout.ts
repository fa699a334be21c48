// How the user has sized and folded the panels. It is one item of localStorage, in a format with a version.

import { tryStorage } from "../document/local-storage";

export interface Layout {
  /** The bench's share of the height that it divides with the dock, in percent. */
  benchShare: number;
  /** In pixels. */
  inspectorWidth: number;
  paletteFolded: boolean;
  dockFolded: boolean;
  inspectorFolded: boolean;
}

const key = "strobe.layout";
const version = 1;

export const ranges = { benchShare: [15, 85], inspectorWidth: [280, 900] } as const;

export const defaultLayout: Layout = {
  benchShare: 67,
  inspectorWidth: 320,
  paletteFolded: true,
  dockFolded: false,
  inspectorFolded: false,
};

/** A size, rounded and brought within its range. */
export function withinRange(name: keyof typeof ranges, size: number): number {
  const [least, most] = ranges[name];
  return Math.round(Math.min(Math.max(size, least), most));
}

/** Reads a stored layout. Whatever is missing or damaged takes its default. */
export function parseLayout(text: string | null): Layout {
  const layout = { ...defaultLayout };
  let stored: Record<string, unknown>;
  try {
    stored = JSON.parse(text ?? "") ?? {};
  } catch {
    return layout;
  }
  for (const name of ["benchShare", "inspectorWidth"] as const) {
    if (typeof stored[name] === "number") layout[name] = withinRange(name, stored[name]);
  }
  for (const name of ["paletteFolded", "dockFolded", "inspectorFolded"] as const) {
    if (typeof stored[name] === "boolean") layout[name] = stored[name];
  }
  return layout;
}

export function loadLayout(): Layout {
  return parseLayout(tryStorage(() => localStorage.getItem(key)) ?? null);
}

export function saveLayout(layout: Layout): void {
  tryStorage(() => localStorage.setItem(key, JSON.stringify({ version, ...layout })));
}
