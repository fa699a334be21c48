// The table of transfers, its search, and the link's statistics.

import { call, on, send, state } from "../app/core";
import type { Share, Table, Transfer } from "../app/types";
import {
  addArrowKeyFocus,
  button,
  type Child,
  element,
  fill,
  h,
  inlineForm,
  refill,
  scrollWithin,
  setText,
  withTone,
} from "../ui/dom";
import { joinRemarks, withCommas } from "../ui/words";
import { keepHalfTyped } from "./half-typed";

const transfersPerPage = 64;

const links = h("select", { ariaLabel: "Link" });
const body = h("tbody");
const headings = ["#", "Time", "Hex", "Text", "What"].map((name) => h("th", { scope: "col" }, name));
const earlier = h("button", { className: "quiet more" });
const later = h("button", { className: "quiet more" });
const grid = h("table", {}, h("thead", {}, h("tr", {}, ...headings)), body);
const table = h("div", { className: "table" }, earlier, grid, later);
const extent = h("output", { className: "doc extent" });
const summary = h("section", { className: "summary", ariaLabel: "Statistics", tabIndex: 0 });

function rowOf(transfer: Transfer): HTMLElement {
  const { index, at, when, hex, text, label, mode, dir, what } = transfer;
  const labelIsRedundant = label.startsWith(hex); // The label says no more than the columns before it.
  const kind = joinRemarks(labelIsRedundant ? what : label, transfer.end && "END", mode !== "gpib" && mode, dir);
  const follow = button(hex, () => {}, { className: "byte", tabIndex: -1, title: "Follow this byte" });
  const made = h("tr", {}, ...[String(index + 1), when, follow, text, kind].map((cell) => h("td", {}, cell)));
  made.dataset.index = String(index);
  made.onclick = (): void => {
    send({ do: "seek", time: at });
    const lastMomentOnWires = String(BigInt(at) - 1n); // A transfer's time is that of its end.
    send({ do: "followByte", byte: { link: links.value, at: lastMomentOnWires, in: 0, n: 0 } });
  };
  return made;
}

/** Marks the transfer at the playhead. */
function showPresent(): void {
  const present = body.querySelector<HTMLElement>(`[data-index="${state.present}"]`);
  for (const row of body.rows) {
    row.ariaCurrent = row === present ? "true" : null;
    row.querySelector("button")?.setAttribute("tabindex", row === (present ?? body.rows[0]) ? "0" : "-1");
  }
  scrollWithin(table, present);
}

/** Says which rows the table holds, and offers those on each side. */
function showExtent(now: Table): void {
  const last = now.earlier + now.rows.length;
  const holdsAll = now.earlier + now.later === 0;
  setText(extent, holdsAll ? "" : `${withCommas(now.earlier + 1)}–${withCommas(last)} of ${withCommas(last + now.later)}`);
  const goTo = (index: number): boolean => send({ do: "stepTransfers", by: index - (state.present ?? 0) });
  Object.assign(earlier, {
    hidden: !now.earlier,
    textContent: `↑ ${withCommas(now.earlier)} earlier`,
    onclick: () => goTo(now.earlier - 1),
  });
  Object.assign(later, { hidden: !now.later, textContent: `↓ ${withCommas(now.later)} later`, onclick: () => goTo(last) });
}

function shares(title: string, all: Share[]): Child[] {
  const rows = all.map(({ label, time, percent, tone }) => {
    const bar = withTone(h("span", { className: "bar" }), tone);
    bar.style.width = `${percent}%`;
    return h("p", { className: "share" }, h("span", {}, label), h("span", {}, `${time} · ${percent.toFixed(0)}%`), bar);
  });
  return all.length ? [h("h3", {}, title), ...rows] : [];
}

export function setUpTransfers(): void {
  const wanted = h("input", {
    type: "search",
    name: "search",
    placeholder: "Text, or hex: 1B 40",
    ariaLabel: "Find in the transfers",
  });
  const search = inlineForm(wanted, "Find", () => call({ do: "find", text: wanted.value, forward: true }));
  keepHalfTyped(search, "bench");
  const tools = h(
    "div",
    { className: "tools" },
    links,
    search,
    button("Back", () => send({ do: "find", text: wanted.value, forward: false }), { title: "Find backward" }),
    extent,
    button("‹", () => send({ do: "stepTransfers", by: -transfersPerPage }), { ariaLabel: "Earlier transfers", title: "Earlier" }),
    button("›", () => send({ do: "stepTransfers", by: transfersPerPage }), { ariaLabel: "Later transfers", title: "Later" }),
  );
  fill(element("transfers"), tools, table, summary);
  addArrowKeyFocus(body);
  links.onchange = () => send({ do: "listTransfers", link: links.value });

  on("transfers", (now) => {
    if ([...links.options].map(({ value }) => value).join() !== now.links.join()) {
      fill(links, ...now.links.map((name) => h("option", {}, name)));
    }
    links.value = now.link;
    const focused = body.matches(":focus-within");
    fill(body, ...now.rows.map(rowOf), now.rows.length === 0 && h("tr", {}, h("td", { colSpan: 5 }, "No bytes transferred.")));
    showExtent(now);
    showPresent();
    if (focused) body.querySelector<HTMLElement>("[tabindex='0']")?.focus({ preventScroll: true });
  });
  on("present", showPresent);
  on("summary", ({ title, figures, phases, waits }) =>
    refill(
      summary,
      h("h3", {}, title),
      ...figures.map(([name, value]) => h("p", { className: "share" }, h("span", {}, name), h("b", {}, value))),
      ...shares("Where the time went", phases),
      ...shares("Time spent waiting for", waits),
    ),
  );
}
