// A dialog of a bench's earlier states: a list, the chosen one's text, and what can be done with it.

import { type Child, dialog, fill, h } from "./dom";
import { withErrorToast } from "./toast";

export interface EarlierState {
  label: string;
  note: string;
  read(): string | Promise<string>;
  buttons(text: string): Child[];
}

export function showStates(title: string, states: EarlierState[]): HTMLDialogElement {
  const preview = h("pre", { className: "preview", tabIndex: 0 });
  const actions = h("div", { className: "buttons" });

  async function choose(state: EarlierState, row: HTMLElement): Promise<void> {
    for (const other of rows) other.ariaCurrent = String(other === row);
    fill(actions); // Until the text is here, they would act on the state chosen before.
    const text = await state.read();
    if (row.ariaCurrent !== "true") return;
    preview.textContent = text;
    fill(actions, ...state.buttons(text));
  }

  const rows = states.map((state) => {
    const row: HTMLElement = h(
      "button",
      { type: "button", className: "item", onclick: withErrorToast(() => choose(state, row)) },
      h("span", {}, state.label),
      h("span", { className: "meaning" }, state.note),
    );
    return row;
  });
  const box = dialog(title, h("div", { className: "history" }, h("div", { className: "scroll" }, ...rows), preview), actions);
  rows[0]?.click();
  return box;
}
