// The keys, and the sheet that lists them. Both come from one table.

import { toggleInside } from "../panels/inside";
import { playOrPause } from "../panels/transport";
import { toggleInspector, togglePresenting } from "../shell/shell";
import { dialog, h } from "../ui/dom";
import { toast, withErrorToast } from "../ui/toast";
import { call, on, send, state } from "./core";
import { keyName } from "./key-names";
import type { Command } from "./types";

type KeyAction = Command | (() => unknown);

/** A row of the sheet, and each key's action. "Ctrl" stands for ⌘ too. A key with no action is handled elsewhere. */
type Shortcut = [doc: string, keys: Record<string, KeyAction | undefined>];

/** How far an arrow key moves a part, in the bench's units. */
const nudgeStep = 14;

function nudge(x: number, y: number): Command {
  return { do: "nudge", by: { x: x * nudgeStep, y: y * nudgeStep } };
}

const shortcuts: Record<string, Shortcut[]> = {
  Time: [
    ["Play or pause", { Space: () => send(playOrPause()) }],
    ["Previous or next event", { "←": { do: "previous" }, "→": { do: "next" } }],
    ["Go to the start or the end", { Home: { do: "toStart" }, End: { do: "toEnd" } }],
    [
      "Previous or next breakpoint hit",
      { "[": { do: "seekBreakpoint", forward: false }, "]": { do: "seekBreakpoint", forward: true } },
    ],
    ["Next or previous note of the tour", { T: () => stepTour(1), "Shift+T": () => stepTour(-1) }],
  ],
  Waveforms: [
    ["Choose a row", { "↑": { do: "stepRow", forward: false }, "↓": { do: "stepRow", forward: true } }],
    [
      "Previous or next edge in that row",
      { "Shift+←": { do: "stepEdge", forward: false }, "Shift+→": { do: "stepEdge", forward: true } },
    ],
    [
      "Show all, zoom in or zoom out",
      { "+": { do: "zoomWaves", factor: 2 }, "-": { do: "zoomWaves", factor: 0.5 }, 0: { do: "fitWaves" } },
    ],
    ["Scroll through time", { PageUp: { do: "pageWaves", pages: -0.5 }, PageDown: { do: "pageWaves", pages: 0.5 } }],
    [
      "Place a cursor, or clear both",
      { A: { do: "mark", cursorB: false }, B: { do: "mark", cursorB: true }, X: { do: "unmark" } },
    ],
    ["Show or hide the volts of the chosen wire", { V: { do: "toggleVolts" } }],
    ["Follow the byte at the playhead", { F: { do: "followPresent" } }],
  ],
  Bench: [
    [
      "Go to the outline of parts and links",
      { O: () => document.querySelector<HTMLElement>("#outline [tabindex='0']")?.focus() },
    ],
    ["In the outline: select, or add to the selection", { Enter: undefined, "Shift+Enter": undefined }],
    ["Select every part", { "Ctrl+A": { do: "selectAll" } }],
    [
      "Move the selection, or pan",
      { "Ctrl+←": nudge(-1, 0), "Ctrl+↑": nudge(0, -1), "Ctrl+↓": nudge(0, 1), "Ctrl+→": nudge(1, 0) },
    ],
    ["Zoom to the selection, or back out", { Z: { do: "zoomToSelection" } }],
    ["Open up the selected chip or PC, or go back", { D: toggleInside }],
    ["Ask why the selected part waits", { W: { do: "why" } }],
    ["Copy, cut, paste", { "Ctrl+C": undefined, "Ctrl+X": undefined, "Ctrl+V": undefined }],
    [
      "Duplicate, or delete",
      { "Ctrl+D": withErrorToast(() => call({ do: "paste", text: call({ do: "copy" }) })), Delete: { do: "delete" } },
    ],
    ["Undo, or redo", { "Ctrl+Z": { do: "undo" }, "Ctrl+Shift+Z": { do: "redo" } }],
    ["Cancel a drag, a question or the tour", { Escape: { do: "escape" } }],
  ],
  Window: [
    ["Present, or stop presenting", { P: togglePresenting }],
    ["Fold or unfold the inspector", { I: toggleInspector }],
  ],
  Editors: [
    ["Complete a name", { "Ctrl+Space": undefined }],
    ["Set or clear a line's breakpoint", { F9: undefined }],
    ["Apply the YAML", { "Ctrl+Enter": undefined }],
    ["Let Tab leave the editor", { Escape: undefined }],
  ],
  "Mouse and fingers": [
    ["Select several parts", { "Shift+click": undefined, "Shift+drag": undefined }],
    ["Measure between two edges", { "Shift+drag": undefined }],
    ["Zoom", { Wheel: undefined, Pinch: undefined }],
    ["Open up a chip or PC, or zoom to another part", { "Double click": undefined }],
    ["Move a part with a finger", { "Hold, then drag": undefined }],
    ["Reorder a row", { "Drag its name": undefined }],
  ],
};

const keyActions = new Map<string, KeyAction>([["?", showShortcuts]]);
for (const [, keys] of Object.values(shortcuts).flat()) {
  for (const [key, action] of Object.entries(keys)) if (action) keyActions.set(key, action);
}

function stepTour(by: number): void {
  const { note = 0, notes = 0 } = state.transport?.tour ?? {};
  if (notes === 0) toast("This bench has no notes.");
  send({ do: "tour", n: note + by });
}

/** Undo or redo, if that is what a key press means. */
export function historyKey(event: KeyboardEvent): Command | undefined {
  const name = keyName(event);
  if (name === "Ctrl+Z") return { do: "undo" };
  return name === "Ctrl+Shift+Z" ? { do: "redo" } : undefined;
}

function isTyping({ target }: Event): boolean {
  const takesText = 'input:not([type="checkbox"], [type="radio"], [type="range"]), textarea, dialog, .editor, [popover]';
  return target instanceof Element && Boolean(target.closest(takesText));
}

/** Whether the control that has the focus uses a key itself. The speed's menu leaves ← and → to the playhead. */
function controlTakes(event: KeyboardEvent): boolean {
  const target = event.target as Element;
  if (event.ctrlKey || event.metaKey) return false;
  if (target.id === "speed" && ["ArrowLeft", "ArrowRight"].includes(event.key)) return false;
  if (target.closest('select, [type="radio"], [type="range"]')) return true;
  return event.key === " " && Boolean(target.closest("button, summary, input"));
}

function onKey(event: KeyboardEvent): void {
  const action = keyActions.get(keyName(event));
  if (!action || isTyping(event) || controlTakes(event)) return;
  if (event.key !== "Escape") event.preventDefault();
  if (typeof action === "function") action();
  else send(action);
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

/** Parts are copied as the text of a bench, so they can be pasted into another tab, or a file. */
function setUpClipboard(): void {
  let selected = false;
  on("subject", ({ part }) => {
    selected = part !== undefined;
  });
  document.oncopy = document.oncut = (event: ClipboardEvent): void => {
    if (isTyping(event) || !selected || getSelection()?.toString()) return;
    event.preventDefault();
    event.clipboardData?.setData("text/plain", call({ do: "copy" }));
    if (event.type === "cut") send({ do: "delete" });
    else toast("Copied.");
  };
  document.onpaste = (event: ClipboardEvent): void => {
    if (!isTyping(event)) send({ do: "paste", text: event.clipboardData?.getData("text/plain") ?? "" });
  };
}

export function setUpShortcuts(): void {
  document.onkeydown = onKey;
  setUpClipboard();
}
