// Which bench is open, as the address says: an example, a draft, a packed link or a session. Files are opened here too.

import { standaloneSource } from "../files/contents";
import { addFileKind, addGeneralFileKind, addToBench, type Dropped, setUpDropping } from "../files/drop";
import { lessonSource } from "../learn/lessons";
import { choosePanel } from "../panels/dock";
import { join } from "../session/live";
import { messageOf } from "../ui/dom";
import { banner, toast } from "../ui/toast";
import { showAddressedView, withoutView } from "./address-view";
import { isCapture, openCapture } from "./capture";
import { call, guest, send, state } from "./core";
import { isFirmware, loadFirmware } from "./firmware";
import { asNewHistoryEntry, home, knownAddress, opener, setAddress, store } from "./opened";
import { maxSourceBytes, maxTextBytes, packForLink, tooLongForLink, unpack } from "./packed";
import { decodeText, isBinary } from "./text-file";
import { reducedMotion } from "./theme";
import type { Catalogue } from "./types";
import { pageFragment } from "./view-fragment";

const tooLarge = "it is over the 1 MiB that a bench may be, besides 32 MiB of files";

let catalogue: Catalogue;
let example: { name: string; source: string } | undefined;

/** Plays, unless the user has asked for little motion. */
export function autoplay(): void {
  send({ do: "runAhead" });
  if (!reducedMotion.matches) send({ do: "play" });
}

function isBenchFile({ file, head }: Dropped): boolean {
  const text = decodeText(head);
  const saysVersion = /^[\s{]*["']?version["']?\s*:/im.test(text) && /^[\s{]*["']?(parts|files)["']?\s*:/im.test(text);
  return /\.(ya?ml|json)$/i.test(file.name) || (saysVersion && !isBinary(text));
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
  if (text.length > maxTextBytes && !/files/i.test(text)) throw new Error(tooLarge);
  asNewHistoryEntry(() => opener.openFile(text));
  const scriptProblem = Object.values(state.progress ?? {}).find(({ problem }) => problem)?.problem;
  const problem = opener.current.yamlError ?? scriptProblem?.message;
  if (!problem) return autoplay();
  choosePanel("source");
  toast(`${file.name} needs mending: ${messageOf(problem)}`);
}

export function openExample(name: string): void {
  const source = call({ do: "example", name });
  example = { name, source };
  if (guest) call({ do: "load", text: source });
  else opener.openUnsaved(source);
  example.source = state.document?.source ?? source; // Opening detaches any large files.
}

/** Resolves to whether there is a bench to show. */
async function openAddress(): Promise<boolean> {
  const address = location.href;
  setAddress(address, false);
  const query = new URLSearchParams(location.search);
  const packed = pageFragment().get("b");
  const draft = query.get("draft");
  const lesson = query.get("lesson");
  if (query.has("s")) return join(address);
  if (packed || lesson) {
    const source = await (packed ? unpack(packed) : lessonSource(lesson ?? ""));
    if (address !== knownAddress()) return false;
    opener.openUnsaved(source);
  } else if (draft) {
    return opener.openDraft(draft);
  } else if (query.has("new")) {
    opener.openUnsaved(catalogue.empty);
    return false;
  } else {
    openExample(query.get("example") ?? catalogue.first);
    if (!location.search) mentionDrafts().catch(() => {});
  }
  return true;
}

async function mentionDrafts(): Promise<void> {
  if ((await store.drafts()).some(({ deleted }) => !deleted)) toast("Your drafts are in the title's menu.");
}

/** An address that opens the present bench in anyone's browser, and never lets them edit a session. */
export async function portableAddress(): Promise<string> {
  const name = openedExample();
  if (name) return `${home()}?example=${name}`;
  const packed = await packOpenBench();
  if (!packed) throw new Error(`${tooLongForLink} Share makes a session of it.`);
  return `${home()}#b=${packed}`;
}

/** The open bench packed with its files, unless that is too long for a link. */
export function packOpenBench(): Promise<string | undefined> {
  return packForLink(standaloneSource());
}

/** The name of the example that is open, unless it has been changed. */
export function openedExample(): string | undefined {
  return example?.source === state.document?.source ? example?.name : undefined;
}

/** Opens what the address names, or says why not. */
export async function followAddress(): Promise<void> {
  try {
    if (!(await openAddress())) return;
    if (!showAddressedView()) autoplay();
    if (state.unapplied) choosePanel("source");
  } catch (error) {
    opener.openUnsaved(catalogue.empty);
    banner(messageOf(error));
  }
}

export function go(url: string): Promise<void> {
  setAddress(url, true);
  return followAddress();
}

export function setUpDocuments(built: Catalogue): void {
  catalogue = built;
  window.onpopstate = (): void => {
    if (location.href === knownAddress()) return;
    // A link to another moment of the open bench leaves its history and its breakpoints be.
    if (withoutView(location.href) === withoutView(knownAddress())) {
      setAddress(location.href, false);
      showAddressedView();
    } else {
      void followAddress();
    }
  };
  addFileKind({ takes: ({ file }) => isFirmware(file), open: ({ file, target }) => loadFirmware(file, target.part) });
  addGeneralFileKind({ takes: isBenchFile, open: ({ file }) => openBenchFile(file) });
  addGeneralFileKind({ takes: isCaptureFile, open: ({ file }) => openCapture(file, onCaptureOpened) });
  addGeneralFileKind({ takes: () => true, open: sendFile });
  addFileKind({ takes: isDefinition, open: (dropped) => addToBench(dropped, { setting: "definition" }) });
  setUpDropping();
}

/** Whether a file is pyvisa-sim's YAML, which has two keys that no bench has. */
function isDefinition({ head }: Dropped): boolean {
  const text = decodeText(head);
  return /^spec *:/m.test(text) && /^devices *:/m.test(text);
}
