// The canvas's surroundings: where its pictures go, and the pointer over them.

import { onControls } from "../app/controls";
import { call, guest, on, send, state } from "../app/core";
import type { Point, Rect } from "../app/types";
import { settleLayout } from "../shell/settle";
import { element } from "../ui/dom";

const stage = element("stage");
/** How long a finger rests on a part before it picks the part up, in milliseconds. */
const holdTime = 450;
const holdSlop = 4; // Pixels.
const pixelsPerWheelLine = 32;
const offCanvas: Point = { x: -1e6, y: -1e6 };

/** Where a pointer is on the canvas. */
export function canvasPoint(event: MouseEvent): Point {
  const origin = stage.getBoundingClientRect();
  return { x: event.clientX - origin.x, y: event.clientY - origin.y };
}

function areaOf(id: string): Rect {
  const origin = stage.getBoundingClientRect();
  const { x, y, width, height } = element(id).getBoundingClientRect();
  return { x: x - origin.x, y: y - origin.y, width, height };
}

/** Tells Go where the bench, the waveforms and the overview lie on the canvas. */
export function sendAreas(): void {
  send({ do: "resize", areas: { bench: areaOf("bench-area"), waves: areaOf("waves"), overview: areaOf("overview") } });
}

/** Finds a part, port or link in the viewport. */
export function where(name: string): Rect {
  settleLayout();
  sendAreas();
  const origin = stage.getBoundingClientRect();
  const rect = call({ do: "where", name });
  return { ...rect, x: rect.x + origin.x, y: rect.y + origin.y };
}

function onSurface(event: Event): boolean {
  return event.target instanceof HTMLElement && event.target.classList.contains("surface");
}

function extendsSelection(event: MouseEvent): boolean {
  return event.shiftKey || event.ctrlKey || event.metaKey;
}

/** The middle of the first two fingers, and how far apart they are. */
function pinchOf(fingers: Map<number, Point>): Point & { apart: number } {
  const [a = { x: 0, y: 0 }, b = a] = fingers.values();
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, apart: Math.max(Math.hypot(a.x - b.x, a.y - b.y), 1) };
}

function setUpPointers(): void {
  const fingers = new Map<number, Point>();
  let pressed = false; // One pointer is making a gesture. A second turns it into a pinch.
  let pressedAt = offCanvas;
  let holdTimer = 0;
  stage.oncontextmenu = (): boolean => fingers.size === 0; // A resting finger would open the browser's menu.
  stage.onpointerdown = (event: PointerEvent): void => {
    if (!onSurface(event) || event.button !== 0) return;
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    window.focus(); // The keys follow a press, in an embed too.
    event.preventDefault();
    stage.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, canvasPoint(event));
    pressed = fingers.size === 1;
    const point = canvasPoint(event);
    const swipe = event.pointerType === "touch";
    send(pressed ? { do: "press", point, shift: extendsSelection(event), swipe } : { do: "cancel" });
    clearTimeout(holdTimer);
    pressedAt = point;
    if (pressed && swipe) holdTimer = window.setTimeout(() => send({ do: "press", point }), holdTime);
  };
  stage.onpointermove = (event: PointerEvent): void => {
    const was = pinchOf(fingers);
    if (fingers.has(event.pointerId)) fingers.set(event.pointerId, canvasPoint(event));
    const now = pinchOf(fingers);
    if (Math.hypot(now.x - pressedAt.x, now.y - pressedAt.y) > holdSlop) clearTimeout(holdTimer);
    if (fingers.size > 1) {
      send({ do: "pinch", point: now, by: { x: now.x - was.x, y: now.y - was.y }, factor: now.apart / was.apart });
    } else if (pressed || event.pointerType !== "touch") {
      send({ do: "move", point: pressed || onSurface(event) ? canvasPoint(event) : offCanvas, shift: extendsSelection(event) });
    }
  };
  stage.onpointerleave = (): void => {
    if (!pressed) send({ do: "move", point: offCanvas });
  };
  stage.onpointerup = stage.onpointercancel = (event: PointerEvent): void => {
    clearTimeout(holdTimer);
    if (pressed) {
      send(
        event.type === "pointerup"
          ? { do: "release", point: canvasPoint(event), shift: extendsSelection(event) }
          : { do: "cancel" },
      );
    }
    fingers.delete(event.pointerId);
    pressed = false;
  };
  stage.ondblclick = (event: MouseEvent): void => {
    if (document.elementFromPoint(event.clientX, event.clientY)?.id === "bench-area") send({ do: "doubleClick" });
  };
}

export function setUpStage(): void {
  setUpPointers();
  stage.addEventListener(
    "wheel",
    (event: WheelEvent): void => {
      const scrollsHostPage = guest && !event.ctrlKey && !event.metaKey;
      if (!onSurface(event) || scrollsHostPage) return;
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : pixelsPerWheelLine;
      const [x, y] = event.shiftKey && !event.deltaX ? [event.deltaY, 0] : [event.deltaX, event.deltaY];
      send({ do: "wheel", point: canvasPoint(event), by: { x: x * pixels, y: y * pixels } });
    },
    { passive: false },
  );
  onControls(({ cursor }) => {
    stage.style.cursor = cursor;
  });

  const observer = new ResizeObserver(sendAreas);
  for (const id of ["bench-area", "waves", "overview"]) observer.observe(element(id));

  element("follow-activity").onclick = () => send({ do: "followActivity", on: !state.followsActivity });
  on("followsActivity", (following) => {
    element("follow-activity").ariaPressed = String(following);
  });
  element("zoom-out").onclick = () => send({ do: "zoom", factor: 0.8 });
  element("zoom-in").onclick = () => send({ do: "zoom", factor: 1.25 });
  element("fit").onclick = () => send({ do: "fit" });
}
