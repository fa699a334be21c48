// What the lanes and the plot share: a choice of what to vary, and a job that runs in slices.

import { state, yieldToBrowser } from "../app/core";
import type { JobProgress } from "../app/types";
import { fill, h, messageOf, setText } from "../ui/dom";
import { plural } from "../ui/words";

/** Gives a menu its options, and keeps its choice if that is still among them. */
export function setOptions(menu: HTMLSelectElement, options: [value: string, label: string][], wanted = menu.value): void {
  fill(menu, ...options.map(([value, label]) => h("option", { value, selected: value === wanted }, label)));
}

export function paramOptions(): [string, string][] {
  return state.guide?.controls.map(({ name, label }) => [name, label]) ?? [];
}

/** All the values that a parameter's control offers. */
export function valuesOf(name: string): string[] {
  const control = state.guide?.controls.find((each) => each.name === name);
  return control?.choices ?? control?.stops ?? [control?.value ?? ""];
}

/** A field for a list of values. It is as wide as its text, so that the whole list can be read. */
export function valuesField(name: string, ariaLabel: string): HTMLInputElement {
  const title = "A list, or a range such as 1..16, or 2..16:2 for steps of 2";
  const field = h("input", { name, ariaLabel, title, className: "values", spellcheck: false });
  field.oninput = (): void => field.style.setProperty("--letters", String(field.value.length));
  return field;
}

/** Runs one job at a time, and shows its progress or its refusal. */
export class Job {
  readonly #bar = h("progress", { ariaLabel: "Runs made", hidden: true });
  readonly #status = h("span", { className: "doc" });
  readonly #error = h("span", { className: "error", role: "alert" });
  readonly root = h("span", { className: "job" }, this.#bar, this.#status, this.#error);
  #turn = 0;

  stop(): void {
    this.#turn++;
  }

  /** show is called at first, and whenever another run has ended. Resolves to whether every run was made. */
  async run(start: () => void, step: () => JobProgress, show: () => void): Promise<boolean> {
    const turn = ++this.#turn;
    setText(this.#error, "");
    try {
      start();
      for (let shown = -1; turn === this.#turn; await yieldToBrowser()) {
        const { done, total } = step();
        Object.assign(this.#bar, { max: total || 1, value: done, hidden: done === total });
        setText(this.#status, done === total ? plural(total, "run") : `${done} of ${plural(total, "run")}`);
        if (done !== shown) show();
        if (done === total) return true;
        shown = done;
      }
    } catch (refusal) {
      this.#bar.hidden = true;
      setText(this.#status, "");
      setText(this.#error, messageOf(refusal));
      show();
    }
    return false;
  }
}
