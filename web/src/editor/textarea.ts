// A text area with line numbers and marked lines.

import { fill, h } from "../ui/dom";
import { type EditorOptions, leavingHint, type Marks, type Place, type Surface, scrollTo } from "./surface";

const lineHeight = 18; // As in the style sheet.

/** Where an offset in `before` lies in `after`, taking them to differ in one stretch. */
function mapOffset(offset: number, before: string, after: string): number {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shortest - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  if (offset <= head) return offset;
  return Math.max(offset + after.length - before.length, after.length - tail);
}

export class TextAreaSurface implements Surface {
  readonly #area = h("textarea", { ariaDescription: leavingHint, spellcheck: false, wrap: "off", autocapitalize: "off" });
  readonly #numbers = h("pre", { className: "plain-numbers" });
  readonly #marks = h("div");
  readonly #under = h("div", { className: "plain-under", ariaHidden: "true" }, this.#marks, this.#numbers);
  readonly root = h("div", { className: "plain" }, this.#under, this.#area);

  constructor(options: EditorOptions) {
    this.#area.ariaLabel = options.label;
    this.#area.onscroll = (): void => this.#align();
    this.#area.oninput = (): void => {
      this.#number();
      options.onInput(this.text);
    };
    this.#area.onkeydown = (event: KeyboardEvent): void => this.#indent(event);
    this.#numbers.onclick = (event: MouseEvent): void => options.onBreakpoint?.(Math.floor(event.offsetY / lineHeight) + 1);
    this.#number();
  }

  get text(): string {
    return this.#area.value;
  }

  set text(text: string) {
    const { value, selectionStart, selectionEnd, selectionDirection } = this.#area;
    // Reading or setting the scroll lays the whole page out, which a hidden area can do without.
    const scrollTop = this.root.closest("[hidden]") ? undefined : this.#area.scrollTop;
    this.#area.value = text;
    this.#area.setSelectionRange(
      mapOffset(selectionStart, value, text),
      mapOffset(selectionEnd, value, text),
      selectionDirection,
    );
    this.#number();
    if (scrollTop === undefined) return;
    this.#area.scrollTop = scrollTop;
    this.#align();
  }

  get place(): Place {
    const { selectionStart, selectionEnd, scrollTop } = this.#area;
    return { anchor: selectionStart, head: selectionEnd, top: Math.round(scrollTop / lineHeight) + 1 };
  }

  lock(readOnly: boolean): void {
    this.#area.readOnly = readOnly;
  }

  focus(): void {
    this.#area.focus();
  }

  forgetHistory(): void {} // A text area does so whenever it is given a text.

  mark({ running, wrong, breakpoints, lit = [] }: Marks): void {
    const at = (line: number, className: string): HTMLElement | false => {
      const made = h("div", { className });
      made.style.top = `${(line - 1) * lineHeight}px`;
      return line > 0 && made;
    };
    fill(
      this.#marks,
      at(running, "line-running"),
      at(wrong, "line-wrong"),
      ...breakpoints.map((n) => at(n, "line-break")),
      ...lit.map((n) => at(n, "line-lit")),
    );
  }

  reveal(line: number): void {
    scrollTo(this.#area, (line - 1) * lineHeight, lineHeight);
  }

  #number(): void {
    this.#numbers.textContent = Array.from(this.text.split("\n"), (_, i) => i + 1).join("\n");
  }

  #align(): void {
    this.#under.style.translate = `0 ${-this.#area.scrollTop}px`;
  }

  #indent(event: KeyboardEvent): void {
    if (event.key !== "Tab" || event.shiftKey || this.#area.readOnly) return;
    event.preventDefault();
    this.#area.setRangeText("    ", this.#area.selectionStart, this.#area.selectionStart, "end");
    this.#area.dispatchEvent(new Event("input"));
  }
}
