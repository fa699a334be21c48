// The keys, and the sheet that lists them. Both come from one table.

import { playOrPause } from "../panels/transport";
import { dialog, h } from "../ui/dom";
import { toast, told } from "../ui/toast";
import { call, on, send, state } from "./core";
import type { Command } from "./types";

type Deed = Command | (() => unknown);

/** What some keys do, and for each a deed. "Ctrl" stands for ⌘ too. A key with no deed is heard elsewhere. */
type Shortcut = [doc: string, keys: Record<string, Deed | undefined>];

const grid = 14;

function nudge(x: number, y: number): Command {
  return { do: "nudge", by: { x: x * grid, y: y * grid } };
}

const shortcuts: Record<string, Shortcut[]> = {
  Time: [
    ["Play or pause", { Space: () => send(playOrPause()) }],
    ["The event before, or after", { "←": { do: "previous" }, "→": { do: "next" } }],
    ["The start, or the end", { Home: { do: "toStart" }, End: { do: "toEnd" } }],
    ["The breakpoint before, or after", { "[": { do: "hit", on: false }, "]": { do: "hit", on: true } }],
    ["The tour's next note, or its last", { T: () => stepTour(1), "Shift+T": () => stepTour(-1) }],
  ],
  Waveforms: [
    ["Choose a row", { "↑": { do: "row", on: false }, "↓": { do: "row", on: true } }],
    ["That row's edge before, or after", { "Shift+←": { do: "edge", on: false }, "Shift+→": { do: "edge", on: true } }],
    [
      "Show all, zoom in, or out",
      { "+": { do: "zoomWaves", factor: 2 }, "-": { do: "zoomWaves", factor: 0.5 }, 0: { do: "fitWaves" } },
    ],
    ["Scroll through time", { PageUp: { do: "pageWaves", factor: -0.5 }, PageDown: { do: "pageWaves", factor: 0.5 } }],
    ["Put a cursor, or clear both", { A: { do: "mark", on: false }, B: { do: "mark", on: true }, X: { do: "unmark" } }],
    ["Follow the byte at the playhead", { F: { do: "followPresent" } }],
  ],
  Bench: [
    [
      "Go to the outline of parts and links",
      { O: () => document.querySelector<HTMLElement>("#outline [tabindex='0']")?.focus() },
    ],
    ["There: select, or add to the selection", { Enter: undefined, "Shift+Enter": undefined }],
    ["Select every part", { "Ctrl+A": { do: "selectAll" } }],
    [
      "Move the selection, or pan",
      { "Ctrl+←": nudge(-1, 0), "Ctrl+↑": nudge(0, -1), "Ctrl+↓": nudge(0, 1), "Ctrl+→": nudge(1, 0) },
    ],
    ["Come close to the selection, or go back", { Z: { do: "approach" } }],
    ["Ask why the selected part waits", { W: { do: "why" } }],
    ["Copy, cut, paste", { "Ctrl+C": undefined, "Ctrl+X": undefined, "Ctrl+V": undefined }],
    [
      "Duplicate, or delete",
      { "Ctrl+D": told(() => call({ do: "paste", text: call({ do: "copy" }) })), Delete: { do: "delete" } },
    ],
    ["Undo, or redo", { "Ctrl+Z": { do: "undo" }, "Ctrl+Shift+Z": { do: "redo" } }],
    ["Abandon a drag, a question or the tour", { Escape: { do: "escape" } }],
  ],
  Editors: [
    ["Complete a name", { "Ctrl+Space": undefined }],
    ["Set or clear a line's breakpoint", { F9: undefined }],
    ["Apply the YAML", { "Ctrl+Enter": undefined }],
    ["Leave by Tab, after", { Escape: undefined }],
  ],
  "Mouse and fingers": [
    ["Select several parts", { "Shift+click": undefined, "Shift+drag": undefined }],
    ["Measure between two edges", { "Shift+drag": undefined }],
    ["Zoom", { Wheel: undefined, Pinch: undefined, "Double click": undefined }],
    ["Put a row elsewhere", { "Drag its name": undefined }],
  ],
};

const deeds = new Map<string, Deed>([["?", showShortcuts]]);
for (const [, keys] of Object.values(shortcuts).flat()) {
  for (const [key, deed] of Object.entries(keys)) if (deed) deeds.set(key, deed);
}

const arrows: Record<string, string> = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", " ": "Space" };
const synonyms: Record<string, string> = { "=": "+", Backspace: "Delete", "Ctrl+Y": "Ctrl+Shift+Z" };

function nameOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  if (/^[^\p{L} ]$/u.test(key) && (altKey || !(ctrlKey || metaKey))) return synonyms[key] ?? key; // A sign may need Shift or AltGr.
  const own = arrows[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  const name = `${ctrlKey || metaKey ? "Ctrl+" : ""}${altKey ? "Alt+" : ""}${shiftKey ? "Shift+" : ""}${own}`;
  return synonyms[name] ?? name;
}

function stepTour(by: number): void {
  const { note = 0, notes = 0 } = state.transport?.tour ?? {};
  if (notes === 0) toast("This bench has no notes.");
  send({ do: "tour", n: note + by });
}

/** Undo or redo, if that is what a key press means. */
export function historyKey(event: KeyboardEvent): Command | undefined {
  return nameOf(event).match(/^Ctrl\+(Shift\+)?Z$/) ? (deeds.get(nameOf(event)) as Command) : undefined;
}

function typing({ target }: Event): boolean {
  return target instanceof Element && Boolean(target.closest("input, textarea, select, dialog, .editor, [popover]"));
}

function onKey(event: KeyboardEvent): void {
  const deed = deeds.get(nameOf(event));
  if (!deed || typing(event) || (event.key === " " && (event.target as Element).closest("button, summary"))) return;
  if (event.key !== "Escape") event.preventDefault();
  if (typeof deed === "function") deed();
  else send(deed);
}

export function showShortcuts(): void {
  const groups = Object.entries(shortcuts).map(([title, rows]) =>
    h(
      "section",
      {},
      h("h3", {}, title),
      ...rows.map(([doc, keys]) => h("p", {}, h("span", {}, doc), ...Object.keys(keys).map((key) => h("kbd", {}, key)))),
    ),
  );
  dialog("Keys and gestures", h("div", { className: "shortcuts", tabIndex: 0 }, ...groups));
}

/** Parts go by the clipboard as the text of a bench, so they can be pasted into another tab, or a file. */
function setUpClipboard(): void {
  let selected = false;
  on("subject", ({ part }) => {
    selected = part !== undefined;
  });
  document.oncopy = document.oncut = (event: ClipboardEvent): void => {
    if (typing(event) || !selected || getSelection()?.toString()) return;
    event.preventDefault();
    event.clipboardData?.setData("text/plain", call<string>({ do: "copy" }));
    if (event.type === "cut") send({ do: "delete" });
    else toast("Copied.");
  };
  document.onpaste = (event: ClipboardEvent): void => {
    if (!typing(event)) send({ do: "paste", text: event.clipboardData?.getData("text/plain") ?? "" });
  };
}

export function setUpKeys(): void {
  document.onkeydown = onKey;
  setUpClipboard();
}
