// Building the page's DOM. A user's text only ever becomes a text node.

export type Child = Node | string | false | undefined;

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as T;
}

export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  fill(made, ...children);
  return made;
}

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

/** Makes a row of tabs, and returns a function that chooses one. */
export function tabs(bar: HTMLElement, labels: Record<string, Child>, onChoose: (name: string) => void): (name: string) => void {
  const made = Object.entries(labels).map(([name, label]) => {
    const tab = button(label, () => choose(name), { role: "tab", className: "tab" });
    tab.dataset.tab = name;
    return tab;
  });
  function choose(name: string): void {
    for (const tab of made) tab.ariaSelected = String(tab.dataset.tab === name);
    onChoose(name);
  }
  fill(bar, ...made);
  return choose;
}

/** Shows the page's one dialog. */
export function dialog(title: string, ...content: Child[]): HTMLDialogElement {
  const box = element<HTMLDialogElement>("dialog");
  const close = button("×", () => box.close(), { className: "quiet", ariaLabel: "Close" });
  fill(box, h("div", { className: "heading" }, h("h2", {}, title), close), ...content);
  box.ariaLabel = title;
  if (!box.open) box.showModal();
  return box;
}
