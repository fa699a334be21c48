// The guided tour: a bench's notes, one at a time, in the narration's place.

import { onControls } from "../app/controls";
import { send, state } from "../app/core";
import { reducedMotion } from "../app/theme";
import { button, element, fill, h, setText } from "../ui/dom";

/** How long a note stays before the tour moves on, in milliseconds. */
function readingTime(text: string): number {
  return 3500 + 55 * text.length;
}

export function setUpTour(): void {
  let timer = 0;
  let running = false;
  let shown = 0;
  const box = element("tour");
  const start = element("start-tour");
  const count = h("span", { className: "pill" });
  const text = h("p", { tabIndex: 0 });
  const step = (by: number): boolean => send({ do: "tour", n: shown + by });
  const stepManually = (by: number): void => {
    setRunning(false);
    step(by);
  };
  const back = button("‹", () => stepManually(-1), { ariaLabel: "Previous note" });
  const next = button("›", () => stepManually(1), { ariaLabel: "Next note" });
  const auto = button("", () => setRunning(!running));
  const close = button("×", () => stepManually(-shown), { className: "quiet", ariaLabel: "End the tour" });
  count.dataset.tone = "host";
  fill(box, count, text, h("div", { className: "corner" }, back, auto, next, close));

  function setRunning(on: boolean): void {
    running = on;
    setText(auto, on ? "Pause" : "Continue");
    clearTimeout(timer);
    if (on && shown) timer = window.setTimeout(() => step(1), readingTime(state.transport?.tour.text ?? ""));
  }

  start.onclick = (): void => {
    running = !reducedMotion.matches;
    step(1);
    next.focus({ preventScroll: true });
  };
  onControls(({ tour }) => {
    const hadFocus = box.matches(":focus-within");
    start.hidden = tour.notes === 0 || tour.note > 0;
    box.hidden = tour.note === 0;
    element("narration").hidden = tour.note > 0;
    setText(count, `${tour.note} of ${tour.notes}`);
    setText(text, tour.text ?? "");
    if (tour.note === shown) return;
    shown = tour.note;
    setRunning(running && shown > 0 && shown < tour.notes);
    if (hadFocus && !shown) start.focus({ preventScroll: true });
  });
}
