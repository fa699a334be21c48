// The line that is typed on a part's screen, such as the GPIB controller's console. It lies over the canvas.

import { call, on, state } from "../app/core";
import { element, h, inlineForm } from "../ui/dom";
import { keepHalfTyped } from "./half-typed";
import { canvasPoint } from "./stage";

const smallestType = 11; // Pixels.
const narrowest = 150; // Pixels.

export function setUpTerminal(): void {
  const input = h("input", { name: "terminal", ariaLabel: "A line for the selected part's console", autocapitalize: "off" });
  const form = inlineForm(input, "Send", (text) => {
    const { part, action = "", example } = state.terminal ?? {};
    call({ do: "act", action: { part, do: action, value: text || example } });
    input.value = "";
  });
  keepHalfTyped(form, "part");
  form.id = "terminal";
  form.hidden = true;
  element("bench-area").append(form);
  input.onkeydown = ({ key }: KeyboardEvent): void => {
    if (key === "Escape") input.blur();
  };

  on("terminal", (terminal) => {
    form.hidden = !terminal;
    if (!terminal) return;
    const { screen, scale, example } = terminal;
    const size = Math.max(10 * scale, smallestType);
    input.placeholder = example;
    Object.assign(form.style, {
      left: `${screen.x + 2}px`,
      top: `${screen.y + screen.height - 1.6 * size - 1}px`,
      width: `${Math.max(screen.width - 4, narrowest)}px`,
      fontSize: `${size}px`,
    });
  });

  // A finger that taps a part may only want to see it, and would get a keyboard. It taps the line itself.
  element("stage").addEventListener("pointerup", (event) => {
    if (!state.terminal || event.pointerType === "touch") return;
    const { x, y } = canvasPoint(event);
    const { screen } = state.terminal;
    const inColumns = x >= screen.x && x <= screen.x + screen.width;
    const inRows = y >= screen.y && y <= screen.y + screen.height;
    if (inColumns && inRows) input.focus({ preventScroll: true });
  });
}
