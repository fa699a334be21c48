// Playback's controls, and the narration.

import { type Controls, onControls } from "../app/controls";
import { on, send, state } from "../app/core";
import type { Command, Transport } from "../app/types";
import { element, fill, h, setText } from "../ui/dom";
import { toast } from "../ui/toast";

/** Each speed, with the picoseconds that pass in a second. */
const speeds: [string, number][] = [
  ["Auto speed", 0],
  ["10 ns a second", 1e4],
  ["100 ns a second", 1e5],
  ["1 µs a second", 1e6],
  ["10 µs a second", 1e7],
  ["100 µs a second", 1e8],
  ["1 ms a second", 1e9],
  ["10 ms a second", 1e10],
  ["100 ms a second", 1e11],
  ["Real time", 1e12],
];

export function playOrPause(): Command {
  return { do: state.transport?.playing ? "pause" : "play" };
}

export function setUpTransport(): void {
  const play = element("play");
  const speed = element<HTMLSelectElement>("speed");
  fill(speed, ...speeds.map(([name, picoseconds]) => h("option", { value: String(picoseconds) }, name)));
  let byPointer = false;
  speed.onpointerdown = speed.onkeydown = ({ type }: Event): void => {
    byPointer = type === "pointerdown";
  };
  speed.onchange = (): void => {
    send({ do: "speed", time: speed.value });
    if (byPointer) speed.blur(); // The keys go back to the playhead.
  };
  play.onclick = () => send(playOrPause());
  element("to-start").onclick = () => send({ do: "toStart" });
  element("to-end").onclick = () => send({ do: "toEnd" });
  for (const name of ["previous", "next", "undo", "redo"] as const) element(name).onclick = () => send({ do: name });
  element("stop-here").onclick = () => send({ do: "stopAtLoop" });
  element("why").onclick = () => send({ do: "whyStalled" });

  let before: Controls | undefined;
  onControls((now) => {
    play.ariaLabel = now.playing ? "Pause" : "Play";
    play.classList.toggle("playing", now.playing);
    element("narration-bar").classList.toggle("playing", now.playing);
    if (now.speed !== before?.speed) {
      const isListed = speeds.some(([, picoseconds]) => String(picoseconds) === now.speed);
      speed.length = speeds.length; // Drops any earlier custom speed.
      if (!isListed) speed.add(new Option("Custom speed", now.speed));
      speed.value = now.speed;
    }
    Object.assign(element("read"), { hidden: !now.read, value: now.read });
    element("stop-here").hidden = !now.looping;
    element("why").hidden = !now.stalled || now.tour.note > 0;
    element<HTMLButtonElement>("undo").disabled = !now.canUndo;
    element<HTMLButtonElement>("redo").disabled = !now.canRedo;
    if (now.notice.text && now.notice.serial !== before?.notice.serial) toast(now.notice.text);
    before = now;
  });
  showMoments();
}

/** Keeps the clock and the narration up with the playhead. */
function showMoments(): void {
  const clock = element("clock");
  const label = element("narration-label");
  const text = element("narration-text");
  let before: Transport["narration"] | undefined;
  on("transport", (now) => {
    const line = now.narration;
    setText(clock, now.clock);
    if (line.label !== before?.label) setText(label, line.label);
    if (line.tone !== before?.tone) label.dataset.tone = line.tone;
    if (line.text !== before?.text) {
      setText(text, line.text);
      text.title = line.text;
    }
    before = line;
    // A screen reader hears of a moment that lasts, and not of each one that playback passes.
    if (!now.playing) {
      setText(element("spoken"), [now.tour.text ?? `${now.narration.label}: ${now.narration.text}`, now.row].join(" "));
    }
  });
}
