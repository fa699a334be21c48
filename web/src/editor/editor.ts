// The editor of scripts and of the bench's YAML. A plain text area is shown first. CodeMirror replaces it once the
// editor is in view, if the page was built with CodeMirror.

import { h, setText } from "../ui/dom";
import type { EditorOptions, Marks, PartWords, Surface } from "./surface";
import { TextAreaSurface } from "./textarea";

let parts: PartWords[] = [];

/** Tells every editor what the parts offer, for completion. */
export function setVocabulary(catalogue: { parts: PartWords[] }): void {
  parts = catalogue.parts;
}

export class Editor {
  readonly root: HTMLElement;
  readonly #options: EditorOptions;
  readonly #error = h("p", { className: "error", role: "alert" });
  #surface: Surface;
  #marks: Marks = { running: 0, wrong: 0, column: 0, message: "", breakpoints: [] };
  #readOnly = false;
  #lineToReveal = 0; // The line last asked for. An editor that is hidden cannot scroll to it.
  #inView = false;
  #tabLeaves = true;

  constructor(options: EditorOptions) {
    this.#options = options;
    this.#surface = new TextAreaSurface(options);
    this.root = h("div", { className: "editor" }, this.#surface.root, this.#error);
    this.root.addEventListener("keydown", (event) => this.#onKey(event), { capture: true });
    this.root.addEventListener("pointerdown", () => (this.#tabLeaves = false));
    this.root.addEventListener("focusout", () => (this.#tabLeaves = true));
    let upgraded = false;
    new IntersectionObserver((entries) => {
      this.#inView = entries.at(-1)?.isIntersecting ?? false;
      if (!this.#inView) return;
      this.#scroll();
      if (!upgraded) void this.#upgrade();
      upgraded = true;
    }).observe(this.root);
  }

  get text(): string {
    return this.#surface.text;
  }

  /** Shows a new text. The caret and the scroll stay with the text that they were at. */
  set text(text: string) {
    const lines = text.replace(/\r\n?/g, "\n");
    if (lines !== this.text) this.#surface.text = lines;
  }

  set readOnly(readOnly: boolean) {
    if (readOnly !== this.#readOnly) this.#surface.lock(readOnly);
    this.#readOnly = readOnly;
  }

  /** The type of the part whose script this is. */
  set partType(type: string | undefined) {
    this.#options.partType = type;
  }

  get focused(): boolean {
    return this.root.contains(document.activeElement);
  }

  focus(): void {
    this.#surface.focus();
  }

  /** Empties the editor's own undo, which must not reach back into another bench. */
  forgetHistory(): void {
    this.#surface.forgetHistory();
  }

  /** Marks the line that is running, or with 0 none. */
  markRunning(line: number): void {
    const changed = this.#mark({ running: line });
    if (changed && line && !this.focused) this.reveal(line);
  }

  /** Shows an error at its place. An empty message clears it. */
  showProblem(line: number, message: string, column = 0): void {
    setText(this.#error, message);
    const wrong = message ? line : 0;
    const changed = this.#mark({ wrong, column, message });
    if (changed && wrong && !this.focused) this.reveal(line);
  }

  /** Highlights the lines that an answer is about. */
  highlight(lines: number[]): void {
    this.#mark({ lit: lines });
  }

  markBreakpoints(lines: number[]): void {
    this.#mark({ breakpoints: [...lines] });
  }

  /** Scrolls a line into view. */
  reveal(line: number): void {
    this.#lineToReveal = line;
    if (this.#inView) this.#scroll();
  }

  #scroll(): void {
    if (!this.#lineToReveal || !this.root.checkVisibility()) return;
    this.#surface.reveal(this.#lineToReveal);
    this.#lineToReveal = 0;
  }

  #mark(change: Partial<Marks>): boolean {
    const marks = { ...this.#marks, ...change };
    if (JSON.stringify(marks) === JSON.stringify(this.#marks)) return false;
    this.#marks = marks;
    this.#surface.mark(marks);
    return true;
  }

  /** Tab indents only for someone who is editing: it moves on for one who has just tabbed in, or pressed Escape. */
  #onKey(event: KeyboardEvent): void {
    if (event.key === "Tab") {
      if (this.#tabLeaves || this.#readOnly) event.stopPropagation();
    } else if (event.key !== "Shift") {
      this.#tabLeaves = event.key === "Escape";
    }
    if (event.key === "F9" && this.#options.onBreakpoint) {
      event.preventDefault();
      event.stopPropagation();
      this.#options.onBreakpoint(this.text.slice(0, this.#surface.place.head).split("\n").length);
    }
  }

  async #upgrade(): Promise<void> {
    // If CodeMirror cannot be fetched, the text area stays.
    const open = await import("./codemirror").then((chunk) => chunk.load?.(() => parts)).catch(() => undefined);
    if (!open) return;
    const plain = this.#surface;
    const focused = this.focused;
    const tabLeaves = this.#tabLeaves;
    const place = plain.place;
    this.#surface = open(this.#options, plain.text, place);
    plain.root.replaceWith(this.#surface.root);
    this.#surface.lock(this.#readOnly);
    this.#surface.mark(this.#marks);
    if (focused) this.focus();
    this.#tabLeaves = tabLeaves;
  }
}
