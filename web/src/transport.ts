// Playback's controls, the narration, and the keys.

import { on, send, state } from "./core";
import { element, fill, h, setText } from "./dom";
import { toast } from "./toast";
import type { Command, Transport } from "./types";

const speeds: [string, number][] = [
  ["Auto speed", 0],
  ["100 ns a second", 1e5],
  ["1 µs a second", 1e6],
  ["10 µs a second", 1e7],
  ["100 µs a second", 1e8],
  ["1 ms a second", 1e9],
  ["10 ms a second", 1e10],
  ["100 ms a second", 1e11],
  ["Real time", 1e12],
];

function playOrPause(): Command {
  return { do: state.transport?.playing ? "pause" : "play" };
}

/** Undo or redo, if that is what a key press means. */
export function historyKey(event: KeyboardEvent): Command | undefined {
  const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  if (key === "y" || (key === "z" && event.shiftKey)) return { do: "redo" };
  return key === "z" ? { do: "undo" } : undefined;
}

function onKey(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (target.closest("input, textarea, select, dialog")) return;
  if (event.key === " " && target.closest("button, summary")) return;
  const plain: Record<string, Command> = {
    " ": playOrPause(),
    ArrowLeft: { do: "previous" },
    ArrowRight: { do: "next" },
    Home: { do: "toStart" },
    End: { do: "toEnd" },
    Delete: { do: "delete" },
    Backspace: { do: "delete" },
    Escape: { do: "cancel" },
    "+": { do: "zoomWaves", factor: 2 },
    "=": { do: "zoomWaves", factor: 2 },
    "-": { do: "zoomWaves", factor: 0.5 },
  };
  const command = event.ctrlKey || event.metaKey || event.altKey ? historyKey(event) : plain[event.key];
  if (!command) return;
  if (event.key !== "Escape") event.preventDefault();
  send(command);
}

export function setUpTransport(): void {
  const play = element("play");
  const speed = element<HTMLSelectElement>("speed");
  const label = element("narration-label");
  const text = element("narration-text");
  fill(speed, ...speeds.map(([name, picoseconds]) => h("option", { value: String(picoseconds) }, name)));
  speed.onchange = () => send({ do: "speed", time: speed.value });
  play.onclick = () => send(playOrPause());
  element("to-start").onclick = () => send({ do: "toStart" });
  element("to-end").onclick = () => send({ do: "toEnd" });
  for (const name of ["previous", "next", "undo", "redo"] as const) element(name).onclick = () => send({ do: name });
  document.onkeydown = onKey;

  let before: Transport | undefined;
  on("transport", (now) => {
    play.ariaLabel = now.playing ? "Pause" : "Play";
    play.classList.toggle("playing", now.playing);
    if (now.speed !== before?.speed) speed.value = now.speed;
    setText(element("clock"), now.clock);
    setText(label, now.narration.label);
    setText(text, now.narration.text);
    label.dataset.tone = now.narration.tone;
    text.title = now.narration.text;
    element<HTMLButtonElement>("undo").disabled = !now.canUndo;
    element<HTMLButtonElement>("redo").disabled = !now.canRedo;
    if (now.notice.text && now.notice.serial !== before?.notice.serial) toast(now.notice.text);
    before = now;
  });
}
