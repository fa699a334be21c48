// The row of buttons under the waveforms.

import { onControls } from "../app/controls";
import { send } from "../app/core";
import { element, setText } from "../ui/dom";
import { showSignals } from "./signals";

export function setUpWaveTools(): void {
  element("signals").onclick = showSignals;
  element("mark-a").onclick = () => send({ do: "mark", cursorB: false });
  element("mark-b").onclick = () => send({ do: "mark", cursorB: true });
  element("unmark").onclick = () => send({ do: "unmark" });
  element("waves-out").onclick = () => send({ do: "zoomWaves", factor: 0.4 });
  element("waves-in").onclick = () => send({ do: "zoomWaves", factor: 2.5 });
  element("waves-fit").onclick = () => send({ do: "fitWaves" });
  onControls(({ cursors, measured }) => {
    element("mark-a").ariaPressed = String(cursors[0]);
    element("mark-b").ariaPressed = String(cursors[1]);
    element("unmark").hidden = !cursors.includes(true);
    setText(element("measured"), measured);
  });
}
