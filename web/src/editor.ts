// A plain text area with line numbers, one marked line, and a place for an error.

import { h, setText } from "./dom";

const lineHeight = 18; // As in the style sheet.

/** Where an offset in `before` lies in `after`, taking them to differ in one stretch. */
function follow(offset: number, before: string, after: string): number {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shortest - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  if (offset <= head) return offset;
  return Math.max(offset + after.length - before.length, after.length - tail);
}

export class Editor {
  readonly root: HTMLElement;
  readonly area: HTMLTextAreaElement;
  readonly #numbers = h("pre", { className: "numbers", ariaHidden: "true" });
  readonly #mark = h("div", { className: "mark" });
  readonly #error = h("p", { className: "error", role: "alert" });
  #line = 0;

  constructor(label: string, onInput: (text: string) => void) {
    this.area = h("textarea", { ariaLabel: label, spellcheck: false, wrap: "off", autocapitalize: "off" });
    this.root = h(
      "div",
      { className: "editor" },
      h("div", { className: "sheet" }, this.#mark, this.#numbers, this.area),
      this.#error,
    );
    this.area.onscroll = (): void => this.#align();
    this.area.oninput = (): void => {
      this.#number();
      onInput(this.area.value);
    };
    this.area.addEventListener("keydown", (event) => this.#indent(event));
  }

  /** Shows a new text. The caret and the scroll stay with the text that they were at. */
  set text(text: string) {
    const { value, selectionStart, selectionEnd, selectionDirection, scrollTop } = this.area;
    if (text !== value) {
      this.area.value = text;
      this.area.setSelectionRange(follow(selectionStart, value, text), follow(selectionEnd, value, text), selectionDirection);
      this.area.scrollTop = scrollTop;
    }
    this.#number();
  }

  /** Marks a line, or with 0 none. With an error, the line is at fault. */
  mark(line: number, error = ""): void {
    const top = (line - 1) * lineHeight;
    const hidden = top < this.area.scrollTop || top > this.area.scrollTop + this.area.clientHeight - 2 * lineHeight;
    if (line && line !== this.#line && hidden && document.activeElement !== this.area) {
      this.area.scrollTop = top - this.area.clientHeight / 3;
    }
    this.#line = line;
    this.#mark.hidden = !line;
    this.#mark.classList.toggle("wrong", error !== "");
    setText(this.#error, error);
    this.#align();
  }

  #number(): void {
    const lines = this.area.value.split("\n").length;
    setText(this.#numbers, Array.from({ length: lines }, (_, i) => i + 1).join("\n"));
    this.#align();
  }

  #align(): void {
    this.#numbers.style.translate = `0 ${-this.area.scrollTop}px`;
    this.#mark.style.translate = `0 ${(this.#line - 1) * lineHeight - this.area.scrollTop}px`;
  }

  /** Tab indents. Escape lets go of the keyboard, so that Tab is no trap. */
  #indent(event: KeyboardEvent): void {
    if (event.key === "Escape") this.area.blur();
    if (event.key !== "Tab" || event.shiftKey || this.area.readOnly) return;
    event.preventDefault();
    this.area.setRangeText("    ", this.area.selectionStart, this.area.selectionStart, "end");
    this.area.dispatchEvent(new Event("input"));
  }
}
