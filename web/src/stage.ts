// The canvas's surroundings: where its pictures go, and the pointer over them.

import { call, on, send } from "./core";
import { element } from "./dom";
import type { Point, Rect } from "./types";

const stage = element("stage");

/** Where a pointer is on the canvas. */
export function pointOf(event: MouseEvent): Point {
  const origin = stage.getBoundingClientRect();
  return { x: event.clientX - origin.x, y: event.clientY - origin.y };
}

function areaOf(id: string): Rect {
  const origin = stage.getBoundingClientRect();
  const { x, y, width, height } = element(id).getBoundingClientRect();
  return { x: x - origin.x, y: y - origin.y, width, height };
}

export function measure(): void {
  send({ do: "resize", areas: { bench: areaOf("bench-area"), waves: areaOf("waves"), overview: areaOf("overview") } });
}

/** Finds a part, port or link in the viewport. */
export function where(name: string): Rect {
  measure();
  const origin = stage.getBoundingClientRect();
  const rect = call<Rect>({ do: "where", name });
  return { ...rect, x: rect.x + origin.x, y: rect.y + origin.y };
}

function onSurface(event: Event): boolean {
  return event.target instanceof HTMLElement && event.target.classList.contains("surface");
}

export function setUpStage(): void {
  let pressed = false;
  stage.onpointerdown = (event: PointerEvent): void => {
    if (!onSurface(event) || event.button !== 0 || !event.isPrimary) return;
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    event.preventDefault();
    stage.setPointerCapture(event.pointerId);
    pressed = send({ do: "press", point: pointOf(event) });
  };
  stage.onpointermove = (event: PointerEvent): void => {
    if (event.isPrimary) send({ do: "move", point: pointOf(event), shift: event.shiftKey });
  };
  stage.onpointerleave = (): void => {
    if (!pressed) send({ do: "move", point: { x: -1, y: -1 } });
  };
  stage.onpointerup = (event: PointerEvent): void => {
    if (pressed) send({ do: "release", point: pointOf(event), shift: event.shiftKey });
    pressed = false;
  };
  stage.onpointercancel = (): void => {
    pressed = false;
    send({ do: "cancel" });
  };
  stage.addEventListener(
    "wheel",
    (event: WheelEvent): void => {
      if (!onSurface(event)) return;
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32;
      const [x, y] = event.shiftKey && !event.deltaX ? [event.deltaY, 0] : [event.deltaX, event.deltaY];
      send({ do: "wheel", point: pointOf(event), by: { x: x * pixels, y: y * pixels } });
    },
    { passive: false },
  );
  on("transport", ({ cursor }) => {
    stage.style.cursor = cursor;
  });

  const observer = new ResizeObserver(measure);
  for (const id of ["bench-area", "waves", "overview"]) observer.observe(element(id));

  element("zoom-out").onclick = () => send({ do: "zoom", factor: 0.8 });
  element("zoom-in").onclick = () => send({ do: "zoom", factor: 1.25 });
  element("fit").onclick = () => send({ do: "fit" });
  element("waves-out").onclick = () => send({ do: "zoomWaves", factor: 0.4 });
  element("waves-in").onclick = () => send({ do: "zoomWaves", factor: 2.5 });
  element("waves-fit").onclick = () => send({ do: "fitWaves" });
}
