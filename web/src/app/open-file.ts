// Opens a file that is dropped on the page or picked: firmware, an instrument's definition, a bench, a capture, or data.

import { addToBench, type Dropped, noTarget } from "../files/drop";
import { choosePanel } from "../panels/dock";
import { messageOf } from "../ui/dom";
import { banner, toast } from "../ui/toast";
import { isTooLongWithoutFiles, maxSourceBytes } from "./bench-size";
import { isCapture, openCapture } from "./capture";
import { state } from "./core";
import { autoplay, openedExample } from "./documents";
import { isFirmware, loadFirmware } from "./firmware";
import { asNewHistoryEntry, opener, setAddress } from "./opened";
import { decodeText, isBinary } from "./text-file";

const tooLarge = "it is over the 1 MiB that a bench may be, besides 32 MiB of files";

/** How much of a file is read to tell its kind. */
const headBytes = 64 << 10;

/** Whether a file is pyvisa-sim's YAML, which has two keys that no bench has. */
function isDefinition({ head }: Dropped): boolean {
  const text = decodeText(head);
  return /^spec *:/m.test(text) && /^devices *:/m.test(text);
}

function isBenchFile({ file, head }: Dropped): boolean {
  const text = decodeText(head);
  const hasBenchKeys = /^[\s{]*["']?version["']?\s*:/im.test(text) && /^[\s{]*["']?(parts|files)["']?\s*:/im.test(text);
  return /\.(ya?ml|json)$/i.test(file.name) || (hasBenchKeys && !isBinary(text));
}

/** A table or a text that is dropped on a part which sends files is data, and so is a document that starts as a zip. */
async function isCaptureFile({ file, target }: Dropped): Promise<boolean> {
  if (/\.(sr|dsl|vcd|(vcd|[ct]sv)\.gz)$/i.test(file.name)) return true;
  const mayBeCapture = /(^[^.]*|\.([ct]sv|zip|txt|dat|log|dump))$/i.test(file.name);
  return mayBeCapture && !target.settings.includes("file") && (await isCapture(file));
}

async function sendFile(dropped: Dropped): Promise<void> {
  await addToBench(dropped, { dropTour: openedExample() !== undefined });
  autoplay();
}

function onCaptureOpened(): void {
  opener.openedUnkept();
  setAddress("?new", true); // A reload cannot read the file again.
}

async function openBenchFile(file: File): Promise<void> {
  if (file.size > maxSourceBytes) throw new Error(tooLarge);
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  if (isBinary(text)) throw new Error("it is not text, so it is neither a bench nor a capture");
  if (isTooLongWithoutFiles(text)) throw new Error(tooLarge);
  asNewHistoryEntry(() => opener.openFile(text));
  const scriptProblem = Object.values(state.progress ?? {}).find(({ problem }) => problem)?.problem;
  const problem = opener.current.yamlError ?? scriptProblem?.message;
  if (!problem) return autoplay();
  choosePanel("source");
  toast(`${file.name} needs mending: ${messageOf(problem)}`);
}

async function openByKind(dropped: Dropped): Promise<void> {
  const { file, target } = dropped;
  if (await isFirmware(file)) return loadFirmware(file, target.part);
  if (isDefinition(dropped)) return addToBench(dropped, { setting: "definition" });
  if (isBenchFile(dropped)) return openBenchFile(file);
  if (await isCaptureFile(dropped)) return openCapture(file, onCaptureOpened);
  return sendFile(dropped);
}

/** Opens a file as whatever kind it is, or says in the banner why it cannot be. */
export async function openFile(file: File, target = noTarget): Promise<void> {
  try {
    await openByKind({ file, target, head: new Uint8Array(await file.slice(0, headBytes).arrayBuffer()) });
  } catch (error) {
    banner(`${file.name} was not opened: ${messageOf(error)}`);
  }
}
