// The inspector's section on files: those of the bench, how well the one that is sent compresses, and saving what a part
// has received.

import { call, guest, on, send, state } from "../app/core";
import type { BenchFile, Runs } from "../app/types";
import { addInspectorSection } from "../panels/inspector";
import { button, type Child, fill, h, messageOf } from "../ui/dom";
import { saveAs } from "../ui/download";
import { toast, withErrorToast } from "../ui/toast";
import { plural, withCommas } from "../ui/words";
import { fromBase64 } from "./base64";

/** Neighbouring runs are tinted in turn, so that each can be told from the next. */
const runTints = [undefined, [0x2d, 0xd4, 0xbf], [0x3b, 0x82, 0xf6]] as const;
const tintStrength = 0.45;

const section = h("section", { className: "files", ariaLabel: "Files" });
const marking = h("input", { type: "checkbox", checked: true, name: "mark-runs" });
let latestRuns: { hash: string; view: HTMLElement } | undefined;

function paint(canvas: HTMLCanvasElement, runs: Runs): void {
  const grey = fromBase64(runs.grey);
  const marks = fromBase64(runs.marks);
  const image = new ImageData(runs.width, runs.height);
  for (const [i, level] of grey.entries()) {
    const tint = marking.checked ? runTints[marks[i] ?? 0] : undefined;
    for (let channel = 0; channel < 3; channel++) {
      image.data[4 * i + channel] = level + ((tint?.[channel] ?? level) - level) * tintStrength;
    }
    image.data[4 * i + 3] = 0xff;
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

function describe({ bytes, coded, runs, shown }: Runs): string {
  if (runs === 0) return `No three bytes in a row are equal, so run-length coding saves none of the ${plural(bytes, "byte")}.`;
  const saved = (100 * (1 - coded / bytes)).toFixed(1);
  const part = shown < bytes ? ` The first ${plural(shown, "byte")} are drawn.` : "";
  return `Run-length coding makes ${plural(bytes, "byte")} into ${withCommas(coded)}, with ${plural(runs, "run")}. It saves ${saved}%.${part}`;
}

function runsView({ name, hash }: BenchFile): HTMLElement {
  if (latestRuns?.hash === hash) return latestRuns.view;
  const view = h("div", { className: "runs" });
  try {
    const runs = call({ do: "fileRuns", name });
    const canvas = h("canvas", {
      width: runs.width,
      height: runs.height,
      role: "img",
      ariaLabel: `${name}, with its runs marked`,
    });
    marking.onchange = (): void => paint(canvas, runs);
    paint(canvas, runs);
    fill(view, canvas, h("p", {}, describe(runs)), h("label", {}, marking, "Mark the runs"));
  } catch (error) {
    fill(view, h("p", { className: "error" }, messageOf(error)));
  }
  latestRuns = { hash, view };
  return view;
}

function fileRow({ name, size, present }: BenchFile): HTMLElement {
  const save = (): void => saveAs(name, [fromBase64(call({ do: "fileContent", name }))]);
  return h(
    "div",
    { className: "file" },
    h("span", { className: "name", title: name }, name),
    h("span", { className: "doc" }, present ? plural(size, "byte") : "not here yet"),
    present && button("Save", withErrorToast(save), { className: "quiet", ariaLabel: `Save ${name}` }),
    button("×", () => send({ do: "removeFile", name }), { className: "quiet edits", ariaLabel: `Remove ${name}` }),
  );
}

const productNames: Record<string, string> = { ".bin": "bytes", ".png": "picture", ".svg": "drawing" };

function saveProduct(name: string, extension: string): void {
  const product = call({ do: "products", name }).find((made) => made.extension === extension);
  if (product?.base64) saveAs(name + extension, [fromBase64(product.base64)]);
  else toast(`${name} has no ${productNames[extension]} to save at this moment.`);
}

function saveButtons(part: string, extensions: string[]): HTMLElement {
  const saveButton = (extension: string): HTMLElement =>
    button(
      `Save the ${productNames[extension]}`,
      withErrorToast(() => saveProduct(part, extension)),
      { title: `What ${part} has at the playhead, as ${part}${extension}` },
    );
  return h("div", { className: "buttons" }, ...extensions.map(saveButton));
}

function show(): void {
  const { part, link } = state.subject ?? {};
  const files = (state.files ?? []).filter((file) => (part ? file.parts.includes(part) : !link));
  const sent = files.find((file) => file.sent && file.present);
  const { savable = [] } = state;
  const isBench = !part && !link && !state.document?.captured;
  const invitesDrop = isBench && !guest && files.length === 0;
  const content: Child[] = [
    files.length > 0 && h("h3", {}, "Files"),
    ...files.map(fileRow),
    sent && runsView(sent),
    invitesDrop && h("p", { className: "doc edits" }, "Drop a picture or any file on the bench to add it."),
    part !== undefined && savable.length > 0 && saveButtons(part, savable),
  ];
  fill(section, ...content);
  section.hidden = !content.some(Boolean);
}

export function setUpFilesSection(): void {
  addInspectorSection(section);
  let shown = "";
  const showIfChanged = (): void => {
    const key = JSON.stringify([state.files, state.subject?.part, state.subject?.link, state.savable, state.document?.captured]);
    if (key === shown) return;
    shown = key;
    show();
  };
  for (const name of ["files", "subject", "savable"] as const) on(name, showIfChanged);
}
