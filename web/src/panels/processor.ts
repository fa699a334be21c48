// Where each processor's time went, and how long its interrupts waited.

import { on, send } from "../app/core";
import type { ActivityTime, ProcessorReport, ServedInterrupt } from "../app/generated";
import { button, h, refill } from "../ui/dom";
import { swatch } from "../ui/swatch";
import { addDockTab } from "./dock";

function meter(times: ActivityTime[]): HTMLElement {
  const pieces = times.map((time) => {
    const piece = swatch(time.measure);
    piece.style.width = `${time.percent}%`;
    return piece;
  });
  return h("div", { className: "meter", ariaHidden: "true" }, ...pieces);
}

function legend(times: ActivityTime[]): HTMLElement {
  const items = times.map((time) =>
    h(
      "li",
      {},
      swatch(time.measure),
      h("span", {}, time.label),
      h("b", {}, time.time),
      h("span", {}, `${time.percent.toFixed(1)}%`),
    ),
  );
  return h("ul", {}, ...items);
}

function figure(value: string, caption: string): HTMLElement {
  return h("p", {}, h("b", {}, value), " ", h("span", {}, caption));
}

function interruptButton({ number, at, when, line, latency, present }: ServedInterrupt): HTMLElement {
  return button(`#${number} · IRQ ${line} · ${latency}`, () => send({ do: "seek", time: at }), {
    title: `Go to ${when}`,
    ariaCurrent: present ? "true" : null,
  });
}

function card(report: ProcessorReport): HTMLElement {
  const figures = h(
    "div",
    { className: "figures" },
    figure(report.free, "free for other work"),
    figure(report.cycles, "bus cycles"),
    figure(report.interrupts, "interrupts"),
  );
  return h(
    "section",
    { className: "usage", ariaLabel: report.part },
    h("div", { className: "lead" }, h("p", {}, h("b", {}, report.part), ` · ${report.stretch}`), figures),
    meter(report.times),
    legend(report.times),
    report.latency !== "" && h("p", { className: "latency" }, h("b", {}, "Latency"), ` ${report.latency}`),
    h("div", { className: "served" }, ...report.served.map(interruptButton)),
  );
}

const noProcessor = "This tab shows where the time of a PC or an MCU goes. None runs a script on this bench.";

export function setUpProcessor(): void {
  const panel = h("div", { id: "processor", className: "rows", tabIndex: 0 });
  addDockTab({ name: "processor", label: "Processor", panel, before: "scripts" });
  on("processors", (reports) =>
    refill(panel, ...reports.map(card), reports.length === 0 && h("p", { className: "hint" }, noProcessor)),
  );
}
