// Building the page's DOM. A user's text only ever becomes a text node.

export type Child = Node | string | false | undefined;

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as T;
}

/** Creates an element with properties and children. */
export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  fill(made, ...children);
  return made;
}

/** Replaces the children of an element. A child that is false or undefined is left out. */
export function fill(parent: HTMLElement, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function button(label: Child, onclick: () => unknown, properties: Partial<HTMLButtonElement> = {}): HTMLButtonElement {
  return h("button", { type: "button", onclick, ...properties }, label);
}

/** Writes text only if it differs, which spares the layout and any selection in it. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Sets the tone that the style sheets colour an element by. */
export function withTone<T extends HTMLElement>(made: T, tone = ""): T {
  made.dataset.tone = tone;
  return made;
}

/** Joins the class names that apply. */
export function classNames(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** A form of one line, which shows a refusal in place. */
export function inlineForm(input: HTMLInputElement, label: string, submit: (text: string) => void): HTMLFormElement {
  const error = h("span", { className: "error", role: "alert" });
  Object.assign(input, { spellcheck: false, autocomplete: "off", oninput: () => setText(error, "") });
  const onsubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    try {
      submit(input.value.trim());
      setText(error, "");
    } catch (refusal) {
      setText(error, messageOf(refusal));
    }
  };
  return h("form", { className: "inline", onsubmit }, input, h("button", {}, label), error);
}

/** Sets a field's text as if the user had typed it, so that the field's listeners hear of it. */
export function typeInto(field: HTMLInputElement, text: string): void {
  field.value = text;
  field.dispatchEvent(new Event("input"));
}

export function controlsOf(parent: HTMLElement): HTMLElement[] {
  return [...parent.querySelectorAll<HTMLElement>("input, select, button")];
}

/** Like fill, but the keyboard stays at the same place among the controls. */
export function refill(parent: HTMLElement, ...children: Child[]): void {
  const focused = controlsOf(parent).indexOf(document.activeElement as HTMLElement);
  fill(parent, ...children);
  controlsOf(parent)[focused]?.focus({ preventScroll: true });
}

/** Has arrow keys move among a list's buttons, of which only one should be a stop for Tab. */
export function addArrowKeyFocus(list: HTMLElement, columns = 1): void {
  list.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
    const isShortcut = event.ctrlKey || event.metaKey || event.altKey;
    if (!step || isShortcut) return;
    event.preventDefault();
    event.stopPropagation();
    const buttons = controlsOf(list);
    buttons[buttons.indexOf(event.target as HTMLElement) + step]?.focus();
  });
}

/** Scrolls a list to one of its elements. scrollIntoView would also scroll what is around the list. */
export function scrollWithin(list: HTMLElement, target: Element | null | undefined): void {
  const outer = list.getBoundingClientRect();
  const inner = target?.getBoundingClientRect();
  const stickyHeadingHeight = 28;
  if (inner && (inner.top < outer.top + stickyHeadingHeight || inner.bottom > outer.bottom)) {
    list.scrollTop += inner.top - outer.top - Math.max(outer.height - inner.height, 0) / 2;
  }
}

/** Makes a row of tabs, and returns a function that chooses one. */
export function tabs(bar: HTMLElement, labels: Record<string, Child>, onChoose: (name: string) => void): (name: string) => void {
  const made = Object.entries(labels).map(([name, label]) => {
    const tab = button(label, () => choose(name), { role: "tab", className: "tab" });
    tab.dataset.tab = name;
    return tab;
  });
  function choose(name: string): void {
    for (const tab of made) {
      tab.ariaSelected = String(tab.dataset.tab === name);
      tab.tabIndex = tab.dataset.tab === name ? 0 : -1;
    }
    onChoose(name);
  }
  bar.onkeydown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const isShortcut = event.shiftKey || event.ctrlKey || event.metaKey;
    if (!step || isShortcut || !bar.querySelector(":focus-visible")) return;
    event.stopPropagation();
    const next = made.at((made.indexOf(event.target as HTMLButtonElement) + step) % made.length);
    next?.focus();
    next?.click();
  };
  // A tab that is clicked leaves the arrow keys to the playhead.
  bar.onmousedown = (event: MouseEvent): void => {
    event.preventDefault();
    (document.activeElement as HTMLElement | null)?.blur();
  };
  fill(bar, ...made);
  return choose;
}

/** Shows the page's one dialog. */
export function dialog(title: string, ...content: Child[]): HTMLDialogElement {
  const box = element<HTMLDialogElement>("dialog");
  const close = button("×", () => box.close(), { className: "quiet", ariaLabel: "Close" });
  fill(box, h("div", { className: "heading" }, h("h2", {}, title), close), ...content);
  box.ariaLabel = title;
  box.onclose = (): void => {
    if (!box.open) fill(box); // A preview in the dialog must not run on unseen.
  };
  if (!box.open) box.showModal();
  return box;
}

/** Turns help that marks code with backticks into text and code elements. */
export function withCode(help: string): Child[] {
  return help.split("`").map((piece, i) => (i % 2 ? h("code", {}, piece) : piece));
}

/** Takes the backticks out of help, for where there can be no elements, as in a tooltip. */
export function withoutCode(help: string): string {
  return help.replaceAll("`", "");
}

/** Drops the second click of a double click on some of an element's buttons, so that each acts once. */
export function ignoreDoubleClicks(parent: HTMLElement, buttons: string): void {
  const onClick = (event: MouseEvent): void => {
    if (event.detail < 2 || !(event.target as Element).closest(buttons)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  parent.addEventListener("click", onClick, { capture: true });
}
