// The Export dialog: figures of the bench and its waveforms, and the run as files.

import { fromBase64 } from "../files/base64";
import { button, dialog, h, setText } from "../ui/dom";
import { download } from "../ui/download";
import { imageOf, pngOf } from "../ui/png";
import { withErrorToast } from "../ui/toast";
import { buildID } from "./build-info";
import { call, state, yieldToBrowser } from "./core";
import { theme } from "./theme";
import type { Excerpt } from "./types";

/** The largest VCD or CSV that the page writes. `strobe run` has no such limit. */
const maxBytes = 500e6;

/** Counts the files that have been asked for. A later one, or closing the dialog, gives up an earlier one. */
let recordings = 0;

async function record(format: string, status: HTMLElement, only?: Excerpt): Promise<void> {
  call({ do: "record", format, only, build: buildID });
  const recording = ++recordings;
  const parts: Blob[] = [];
  try {
    for (let size = 0; recording === recordings && status.isConnected; await yieldToBrowser()) {
      const { text, done } = call({ do: "recorded" });
      parts.push(new Blob([format === "sr" ? fromBase64(text) : text]));
      size += text.length;
      if (size > maxBytes) {
        throw new Error(`The file is over ${maxBytes / 1e6} MB. strobe run --${format} writes one of any size.`);
      }
      if (done) return download(format, parts);
      setText(status, `Writing… ${Math.round(size / 1e6)} MB`);
    }
  } finally {
    setText(status, "");
  }
}

function choice(label: string, options: Record<string, string>): HTMLSelectElement {
  return h("select", { ariaLabel: label }, ...Object.entries(options).map(([value, text]) => h("option", { value }, text)));
}

function saveButton(label: string, save: () => unknown): HTMLElement {
  return button(label, withErrorToast(save));
}

/** The dialog's upper half, and a function that draws its preview. */
function figureSection(): { content: HTMLElement[]; showPreview: () => Promise<void> } {
  const opened = state.inside?.part;
  const kind = choice("What to draw", {
    ...(opened && { inside: `Inside ${opened}` }),
    waves: "The waveforms",
    bench: "The bench",
  });
  const themeChoice = choice("Theme", { light: "Light", dark: "Dark" });
  themeChoice.value = theme();
  const preview = h("div", { className: "figure" });
  const replayStatus = h("p", { className: "doc", role: "status", hidden: true });

  /** Draws a figure and uses it, unless the dialog is closed while the waveforms are being replayed. */
  async function withFigure(use: (text: string) => unknown, name = kind.value): Promise<void> {
    while (name === "waves" || name === "wavedrom") {
      const progress = call({ do: "prepareFigure" });
      replayStatus.hidden = !progress;
      setText(replayStatus, progress && `That stretch is not in memory: ${progress}.`);
      if (!progress) break;
      await yieldToBrowser();
      if (!preview.isConnected) return;
    }
    await use(call({ do: "figure", kind: name, theme: themeChoice.value }));
  }
  const showPreview = withErrorToast(() => {
    const asked = kind.value;
    return withFigure(async (svg) => {
      if (asked === kind.value) preview.replaceChildren(await imageOf(svg));
    });
  });
  kind.onchange = themeChoice.onchange = showPreview;

  const about = "The waveforms are the rows you have chosen: around the two cursors, or else the time in view.";
  const buttons = h(
    "div",
    { className: "buttons" },
    kind,
    themeChoice,
    saveButton("SVG", () => withFigure((svg) => download("svg", [svg]))),
    saveButton("PNG", () => withFigure(async (svg) => download("png", [await pngOf(svg)]))),
    saveButton("WaveDrom JSON", () => withFigure((json) => download("json", [json]), "wavedrom")),
  );
  return { content: [preview, replayStatus, h("p", { className: "doc" }, about), buttons], showPreview };
}

/** The dialog's lower half, which saves the transfers and the wires. */
function runSection(): HTMLElement[] {
  const status = h("output", { className: "hint" });
  const range = call({ do: "chosenRange" });
  const stretch = choice("Stretch of time", { ...(range && { chosen: range.text }), whole: "The whole run" });
  const linkNames = state.outline?.flatMap((entry) => entry.link ?? []) ?? [];
  const eachLink = Object.fromEntries(linkNames.map((name) => [name, name]));
  const link = choice("Link", { "": "All but processor buses", ...eachLink });
  const wiresOf = choice("Links whose wires are saved", { "": "Every link", ...eachLink });
  const excerpt = (): Excerpt => ({ link: link.value, ...(stretch.value === "chosen" && { from: range?.from, to: range?.to }) });
  const saveCSV = saveButton("Transfers as CSV", () => record("csv", status, excerpt()));
  const saveVCD = saveButton("Wires as VCD", () => record("vcd", status, { link: wiresOf.value }));
  const saveSigrok = saveButton("For PulseView", () => record("sr", status, { link: wiresOf.value }));
  const about = "Wires cover the whole run. PulseView's file holds one link: the first cable or GPIB, unless you choose.";
  return [
    h("h3", {}, "The run"),
    h("div", { className: "buttons" }, link, stretch, saveCSV),
    h("div", { className: "buttons" }, wiresOf, saveVCD, saveSigrok, status),
    h("p", { className: "doc" }, about),
  ];
}

export function showExportDialog(): void {
  const figure = figureSection();
  dialog("Export", ...figure.content, ...runSection());
  void figure.showPreview();
}
