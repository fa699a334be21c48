// The Export dialog: figures of the bench and its waveforms, and the run as files.

import { fromBase64 } from "../files/base64";
import { button, dialog, h, setText } from "../ui/dom";
import { download } from "../ui/download";
import { withErrorToast } from "../ui/toast";
import { call, meta, state, yieldToBrowser } from "./core";
import { theme } from "./theme";
import type { Excerpt } from "./types";

/** The largest VCD or CSV that the page writes. `strobe run` has no such limit. */
const maxBytes = 500e6;
const pngScale = 2;

const fonts = [
  ["Inter", 400, "inter-latin-400-normal"],
  ["Inter", 600, "inter-latin-600-normal"],
  ["JetBrains Mono", 400, "jetbrains-mono-latin-400-normal"],
] as const;

function dataURL(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(String(reader.result));
    reader.readAsDataURL(blob);
  });
}

/** Turns an SVG into an image. An image can fetch nothing, so the page's fonts are embedded. */
async function imageOf(svg: string): Promise<HTMLImageElement> {
  const faces = fonts.map(async ([family, weight, file]) => {
    const url = await dataURL(await (await fetch(`${file}.woff2`)).blob());
    return `@font-face{font-family:"${family}";font-weight:${weight};src:url(${url})}`;
  });
  const withFonts = svg.replace(">", `><style>${(await Promise.all(faces)).join("")}</style>`);
  const image = h("img", { alt: "The figure", src: await dataURL(new Blob([withFonts], { type: "image/svg+xml" })) });
  await image.decode();
  return image;
}

async function pngOf(svg: string): Promise<Blob> {
  const image = await imageOf(svg);
  const canvas = new OffscreenCanvas(image.naturalWidth * pngScale, image.naturalHeight * pngScale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

let recordings = 0;

async function record(format: string, status: HTMLElement, only?: Excerpt): Promise<void> {
  call({ do: "record", format, only, build: meta("build") ?? "" });
  const recording = ++recordings;
  const parts: Blob[] = [];
  try {
    for (let size = 0; recording === recordings && status.isConnected; await yieldToBrowser()) {
      const { text, done } = call({ do: "recorded" });
      parts.push(new Blob([format === "sr" ? fromBase64(text) : text]));
      size += text.length;
      if (size > maxBytes)
        throw new Error(`The file is over ${maxBytes / 1e6} MB. strobe run --${format} writes one of any size.`);
      if (done) return download(format, parts);
      setText(status, `Writing… ${Math.round(size / 1e6)} MB`);
    }
  } finally {
    setText(status, "");
  }
}

export function showExportDialog(): void {
  const choice = (label: string, options: Record<string, string>): HTMLSelectElement =>
    h("select", { ariaLabel: label }, ...Object.entries(options).map(([value, text]) => h("option", { value }, text)));
  const opened = state.inside?.part;
  const kind = choice("What to draw", {
    ...(opened && { inside: `Inside ${opened}` }),
    waves: "The waveforms",
    bench: "The bench",
  });
  const themeChoice = choice("Theme", { light: "Light", dark: "Dark" });
  themeChoice.value = theme();
  const preview = h("div", { className: "figure" });
  const replayMark = h("p", { className: "doc", role: "status", hidden: true });
  /** Gives "" if the dialog is closed while the waveforms are being replayed. */
  const figure = async (name = kind.value): Promise<string> => {
    while (name === "waves" || name === "wavedrom") {
      const mark = call({ do: "prepareFigure" });
      Object.assign(replayMark, { hidden: !mark, textContent: mark && `That stretch is not in memory: ${mark}.` });
      if (!mark) break;
      await yieldToBrowser();
      if (!preview.isConnected) return "";
    }
    return call({ do: "figure", kind: name, theme: themeChoice.value });
  };
  const withFigure = async (use: (text: string) => unknown, name = kind.value): Promise<void> => {
    const text = await figure(name);
    if (text) await use(text);
  };
  const show = withErrorToast(() => {
    const shown = kind.value;
    return withFigure(async (svg) => shown === kind.value && preview.replaceChildren(await imageOf(svg)));
  });
  const save = (label: string, action: () => unknown): HTMLElement => button(label, withErrorToast(action));
  const status = h("output", { className: "hint" });
  const range = call({ do: "chosenRange" });
  const stretch = choice("Stretch of time", { ...(range && { chosen: range.text }), whole: "The whole run" });
  const linkNames = state.outline?.flatMap((entry) => entry.link ?? []) ?? [];
  const eachLink = Object.fromEntries(linkNames.map((name) => [name, name]));
  const link = choice("Link", { "": "All but processor buses", ...eachLink });
  const wiresOf = choice("Links whose wires are saved", { "": "Every link", ...eachLink });
  const excerpt = (): Excerpt => ({ link: link.value, ...(stretch.value === "chosen" && { from: range?.from, to: range?.to }) });
  kind.onchange = themeChoice.onchange = show;
  dialog(
    "Export",
    preview,
    replayMark,
    h("p", { className: "doc" }, "The waveforms are the rows you have chosen: around the two cursors, or else the time in view."),
    h(
      "div",
      { className: "buttons" },
      kind,
      themeChoice,
      save("SVG", () => withFigure((svg) => download("svg", [svg]))),
      save("PNG", () => withFigure(async (svg) => download("png", [await pngOf(svg)]))),
      save("WaveDrom JSON", () => withFigure((json) => download("json", [json]), "wavedrom")),
    ),
    h("h3", {}, "The run"),
    h(
      "div",
      { className: "buttons" },
      link,
      stretch,
      save("Transfers as CSV", () => record("csv", status, excerpt())),
    ),
    h(
      "div",
      { className: "buttons" },
      wiresOf,
      save("Wires as VCD", () => record("vcd", status, { link: wiresOf.value })),
      save("For PulseView", () => record("sr", status, { link: wiresOf.value })),
      status,
    ),
    h(
      "p",
      { className: "doc" },
      "Wires cover the whole run. PulseView's file holds one link: the first cable or GPIB, unless you choose.",
    ),
  );
  void show();
}
