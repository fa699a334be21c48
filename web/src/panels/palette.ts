// The parts that can be dragged onto the bench.

import { send } from "../app/core";
import type { PartType } from "../app/types";
import { button, element, fill, h, ignoreDoubleClicks, withoutCode, withTone } from "../ui/dom";
import { svgElement } from "../ui/svg";
import { canvasPoint } from "./stage";

const dragThreshold = 4; // Pixels.

const groupTones: Record<string, string> = { Processors: "host", Chips: "peripheral", GPIB: "count", Probes: "dma" };

function icon(pathData: string): Element {
  const svg = svgElement("svg");
  const path = svgElement("path");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.ariaHidden = "true";
  path.setAttribute("d", pathData);
  svg.append(path);
  return svg;
}

function entry(part: PartType): HTMLElement {
  let down: PointerEvent | undefined;
  let dragged = false;
  // A click, or Enter, adds the part without a drag.
  const add = (): void => {
    if (!dragged) send({ do: "add", type: part.type });
  };
  const made = button(icon(part.icon.path), add, {
    className: "entry",
    title: `${part.title}: ${withoutCode(part.summary)}`,
  });
  made.append(h("span", { className: "short" }, part.icon.label), h("span", { className: "full" }, part.title));
  withTone(made, groupTones[part.group]);
  made.dataset.part = part.type;
  made.onkeydown = (): void => {
    dragged = false;
  };
  made.onpointerdown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    down = event;
    dragged = false;
    made.setPointerCapture(event.pointerId);
  };
  made.onpointermove = (event: PointerEvent): void => {
    if (!down) return;
    if (!dragged && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > dragThreshold) {
      dragged = true;
      if (!send({ do: "grab", type: part.type })) down = undefined;
    }
    if (dragged) send({ do: "move", point: canvasPoint(event) });
  };
  made.onpointerup = (event: PointerEvent): void => {
    if (down && dragged) {
      send({ do: "release", point: canvasPoint(event) });
      made.blur();
    }
    down = undefined;
  };
  made.onpointercancel = (): void => {
    down = undefined;
    send({ do: "cancel" });
  };
  return made;
}

export function setUpPalette(parts: PartType[]): void {
  const find = element<HTMLInputElement>("find");
  function show(): void {
    const wanted = find.value.trim().toLowerCase();
    const found = parts.filter((part) => `${part.type} ${part.title} ${part.summary}`.toLowerCase().includes(wanted));
    const groups = [...new Set(found.map((part) => part.group))];
    fill(
      element("palette-list"),
      ...groups.flatMap((group) => [h("h2", {}, group), ...found.filter((part) => part.group === group).map(entry)]),
      found.length === 0 && h("p", { className: "hint" }, "No part matches."),
    );
  }
  find.oninput = show;
  ignoreDoubleClicks(element("palette-list"), "button");
  // A filter that cannot be seen would hide parts for no visible reason.
  new ResizeObserver(() => {
    if (find.checkVisibility() || !find.value) return;
    find.value = "";
    show();
  }).observe(find);
  show();
}
