// The Export dialog: figures of the bench and its waveforms, and the run as files.

import { button, dialog, h, setText } from "../ui/dom";
import { download } from "../ui/download";
import { told } from "../ui/toast";
import { breathe, call, meta } from "./core";
import { theme } from "./theme";

/** The most that a VCD or CSV may be here. The command has no such limit. */
const mostBytes = 500e6;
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

/** An SVG as an image. That can fetch nothing, so the page's fonts go inside it. */
async function imageOf(svg: string): Promise<HTMLImageElement> {
  const faces = fonts.map(async ([family, weight, file]) => {
    const url = await dataURL(await (await fetch(`${file}.woff2`)).blob());
    return `@font-face{font-family:"${family}";font-weight:${weight};src:url(${url})}`;
  });
  const dressed = svg.replace(">", `><style>${(await Promise.all(faces)).join("")}</style>`);
  const image = h("img", { alt: "The figure", src: await dataURL(new Blob([dressed], { type: "image/svg+xml" })) });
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

async function record(format: string, status: HTMLElement): Promise<void> {
  call({ do: "record", name: format, build: meta("build") ?? "" });
  const [own, parts] = [++recordings, [] as Blob[]];
  try {
    for (let size = 0; own === recordings && status.isConnected; await breathe()) {
      const { text, done } = call<{ text: string; done: boolean }>({ do: "recorded" });
      parts.push(new Blob([text]));
      size += text.length;
      if (size > mostBytes)
        throw new Error(`The file is over ${mostBytes / 1e6} MB. \`strobe run --${format}\` writes one of any size.`);
      if (done) return download(format, parts);
      setText(status, `Writing… ${Math.round(size / 1e6)} MB`);
    }
  } finally {
    setText(status, "");
  }
}

export function showFigures(): void {
  const choice = (label: string, options: Record<string, string>): HTMLSelectElement =>
    h("select", { ariaLabel: label }, ...Object.entries(options).map(([value, text]) => h("option", { value }, text)));
  const kind = choice("What to draw", { waves: "The waveforms", bench: "The bench" });
  const hues = choice("Theme", { light: "Light", dark: "Dark" });
  hues.value = theme();
  const figure = (name = kind.value): string => call<string>({ do: "figure", name, text: hues.value });
  const preview = h("div", { className: "figure" });
  const show = told(async () => preview.replaceChildren(await imageOf(figure())));
  const save = (label: string, action: () => unknown): HTMLElement => button(label, told(action));
  const status = h("output", { className: "hint" });
  kind.onchange = hues.onchange = show;
  dialog(
    "Export",
    preview,
    h("p", { className: "doc" }, "The waveforms are the rows you have chosen: around the two cursors, or else the time in view."),
    h(
      "div",
      { className: "buttons" },
      kind,
      hues,
      save("SVG", () => download("svg", [figure()])),
      save("PNG", async () => download("png", [await pngOf(figure())])),
      save("WaveDrom JSON", () => download("json", [figure("wavedrom")])),
    ),
    h("h3", {}, "The whole run"),
    h(
      "div",
      { className: "buttons" },
      save("Wires as VCD", () => record("vcd", status)),
      save("Transfers as CSV", () => record("csv", status)),
      status,
    ),
  );
  void show();
}
