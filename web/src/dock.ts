// The panels under the bench: waveforms, transfers, findings, the log, and the bench's text.

import { call, on, Refusal, send, state } from "./core";
import { button, element, fill, h, messageOf, setText, tabs } from "./dom";
import { Editor } from "./editor";
import type { Row } from "./types";

const lists = {
  transfers: "No byte has crossed a cable.",
  findings: "Nothing to report.",
  log: "No script has printed anything.",
} as const;

let choose: (name: string) => void;
let shown = "waves";
let unapplied = false; // The text has been changed and is not yet the bench.

const source = new Editor("The bench as YAML", () => setUnapplied(true));
const apply = button("Apply", applySource, { className: "primary", title: "Ctrl+Enter" });
const revert = button("Revert", showSource);

function setUnapplied(now: boolean): void {
  unapplied = now;
  apply.disabled = revert.disabled = !now;
}

function showSource(): void {
  source.text = state.document?.source ?? "";
  source.mark(0);
  setUnapplied(false);
}

function applySource(): void {
  try {
    call({ do: "replace", text: source.area.value });
    showSource();
  } catch (error) {
    showRefused(source.area.value, error);
  }
}

/** Shows a text that could not be made the bench, with its error in place, so that it can be mended. */
export function showRefused(text: string, error: unknown): void {
  choose("source");
  source.text = text;
  source.mark(error instanceof Refusal ? (error.problem.line ?? 0) : 0, messageOf(error));
  setUnapplied(true);
}

/** Tells Go which list to keep up to date. */
export function announcePanels(): void {
  send({ do: "show", panels: [shown] });
}

function rowOf(row: Row): HTMLElement {
  const made = h(
    "button",
    { type: "button", className: row.future ? "row future" : "row" },
    h("span", { className: "when" }, row.when),
    h("span", { className: "who" }, row.who),
    h("span", { className: "text" }, row.text, row.note && h("span", { className: "note" }, row.note)),
  );
  made.dataset.tone = row.tone ?? "";
  // The list may be renewed between press and release, so it acts on the press; a key's click has no pointer.
  const go = (): void => {
    send({ do: "seek", time: row.at });
    if (row.part) send({ do: "select", part: row.part });
  };
  made.onpointerdown = go;
  made.onclick = (event: MouseEvent): void => {
    if (event.detail === 0) go();
  };
  return made;
}

function showRows(name: keyof typeof lists, rows: Row[]): void {
  const list = element(name);
  fill(list, ...rows.map(rowOf), rows.length === 0 && h("p", { className: "hint" }, lists[name]));
  if (name !== "findings" && !list.matches(":hover")) {
    const next = list.querySelector<HTMLElement>(".future");
    list.scrollTop = next ? next.offsetTop - list.clientHeight * 0.7 : list.scrollHeight;
  }
}

export function setUpDock(): void {
  const count = h("span", { className: "count" });
  const labels = {
    waves: "Waveforms",
    transfers: "Transfers",
    findings: h("span", {}, "Findings", count),
    log: "Log",
    source: "YAML",
  };
  choose = tabs(element("dock-tabs"), labels, (name) => {
    shown = name;
    for (const panel of Object.keys(labels)) element(panel).hidden = panel !== name;
    announcePanels();
  });
  choose(shown);

  for (const name of ["transfers", "findings", "log"] as const) on(name, (rows) => showRows(name, rows));
  on("transport", ({ findings, failing }) => {
    setText(count, String(findings));
    count.classList.toggle("failing", failing);
  });

  fill(element("source"), source.root, h("div", { className: "buttons" }, apply, revert));
  source.area.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) applySource();
  });
  on("document", () => unapplied || showSource());
}
