// The bench's own text. An edit that is a bench takes effect after a pause in the typing; any other shows its error.

import { call, on, Refusal, state } from "../app/core";
import { choosePanel } from "../panels/dock";
import { button, element, fill, h, messageOf } from "../ui/dom";
import { Editor } from "./editor";

const applyDelay = 900; // Milliseconds.

let timer = 0;
let unapplied = false; // The text has been changed and is not yet the bench.

const editor = new Editor({
  label: "The bench as YAML",
  language: "yaml",
  onInput(): void {
    setUnapplied(true);
    // In a session, applying would replace the others' edits unasked.
    if (!state.session) timer = window.setTimeout(applySource, applyDelay);
  },
});
const apply = button("Apply", applySource, { className: "primary", title: "Ctrl+Enter" });
const revert = button("Revert", showSource);

function setUnapplied(now: boolean): void {
  clearTimeout(timer);
  unapplied = now;
  apply.disabled = revert.disabled = !now;
}

function showSource(): void {
  editor.text = state.document?.source ?? "";
  editor.problem(0, "");
  setUnapplied(false);
}

function showError(error: unknown): void {
  const { line = 0, column = 0 } = error instanceof Refusal ? error.problem : {};
  editor.problem(line, messageOf(error), column);
  setUnapplied(true);
}

function applySource(): void {
  try {
    call({ do: "replace", text: editor.text });
    showSource();
  } catch (error) {
    showError(error);
  }
}

/** Shows a text that could not be made the bench, with its error in place, so that it can be mended. */
export function showRefused(text: string, error: unknown): void {
  choosePanel("source");
  editor.text = text;
  showError(error);
}

export function setUpSource(): void {
  fill(element("source"), editor.root, h("div", { className: "buttons" }, apply, revert));
  editor.root.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) applySource();
  });
  on("document", () => unapplied || showSource());
  on("readOnly", (why) => {
    editor.readOnly = Boolean(why);
  });
}
