// Answers to "why?" and "where did it go?": steps, each of which leads to its moment.

import { on, send } from "../app/core";
import type { Mend, Step } from "../app/types";
import { button, element, h, refill, withTone } from "../ui/dom";

const visitListeners: ((step: Step) => void)[] = [];

/** Calls back whenever the user goes to a step. */
export function onVisit(listener: (step: Step) => void): void {
  visitListeners.push(listener);
}

/** Shows the register, line or address of a step, and leaves the playhead where it is. */
export function highlight(step: Step): void {
  for (const listener of visitListeners) listener(step);
}

/** Goes to a step's moment, and highlights its wire, register or line. */
export function visit(step: Step): void {
  send({ do: "visit", step });
  highlight(step);
}

export function stepList(steps: Step[]): HTMLElement {
  const items = steps.map((step) => {
    const words = h("span", { className: "text" }, step.text, step.note && h("strong", {}, step.note));
    const made = button(words, () => visit(step), { className: step.future ? "step future" : "step" });
    made.append(h("span", { className: "when" }, step.when));
    return h("li", {}, withTone(made, step.tone));
  });
  return h("ol", { className: "steps" }, ...items);
}

function mendButton({ action, text }: Mend): HTMLElement {
  const removeAndRun = (): void => {
    if (send({ do: "removeAction", action })) send({ do: "toEnd" });
  };
  return button(`Take away the ${text}`, removeAndRun, { className: "mend edits" });
}

export function setUpAnswers(): void {
  const box = element("answer");
  let title: string | undefined;
  on("answer", (answer) => {
    box.hidden = !answer;
    if (answer) {
      const close = button("×", () => send({ do: "dismiss" }), { className: "quiet", ariaLabel: "Close the answer" });
      const heading = h("div", { className: "heading" }, h("h2", {}, answer.title), close);
      refill(
        box,
        heading,
        answer.mend && mendButton(answer.mend),
        stepList(answer.steps),
        answer.note && h("p", { className: "hint" }, answer.note),
      );
      if (answer.title !== title) {
        element("spoken").textContent = `${answer.title}: ${answer.steps.map(({ text }) => text).join("; ")}`;
      }
    }
    title = answer?.title;
  });
}
