// Which bench is open, as the address says: an example, a draft, a packed link or a session. Files are opened here too.

import { choosePanel } from "../panels/dock";
import { join } from "../session/live";
import { messageOf } from "../ui/dom";
import { banner, toast } from "../ui/toast";
import { showAddressedView, withoutView } from "./address-view";
import { isCapture, openCapture } from "./capture";
import { call, guest, send, state } from "./core";
import { isFirmware, loadFirmware } from "./firmware";
import { asNewHistoryEntry, home, knownAddress, opener, setAddress, store } from "./opened";
import { pack, unpack } from "./packed";
import { decodeText, isBinary } from "./text-file";
import { reducedMotion } from "./theme";
import type { Catalogue } from "./types";

/** The most that a bench's file can be: 1 MiB of text, saved as UTF-16. */
const maxFileBytes = (2 << 20) + 4;

let catalogue: Catalogue;
let example: { name: string; source: string } | undefined;

/** Plays, unless the user has asked for little motion. */
export function autoplay(): void {
  send({ do: "runAhead" });
  if (!reducedMotion.matches) send({ do: "play" });
}

/** Opens a bench, or a logic analyser's capture. */
export async function openFile(file: File): Promise<void> {
  try {
    if (await isFirmware(file)) await loadFirmware(file);
    else if (await isCapture(file)) await openCapture(file, onCaptureOpened);
    else await openBenchFile(file);
  } catch (error) {
    banner(`${file.name} was not opened: ${messageOf(error)}`);
  }
}

function onCaptureOpened(): void {
  opener.openedUnkept();
  setAddress("?new", true); // A reload cannot read the file again.
}

async function openBenchFile(file: File): Promise<void> {
  const text = decodeText(new Uint8Array(await file.slice(0, maxFileBytes).arrayBuffer()));
  if (isBinary(text)) throw new Error("it is not text, so it is neither a bench nor a capture");
  if (file.size > maxFileBytes) throw new Error("it is over the 1 MiB that a bench may be");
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
}

/** Resolves to whether there is a bench to show. */
async function openAddress(): Promise<boolean> {
  const address = location.href;
  setAddress(address, false);
  const query = new URLSearchParams(location.search);
  const packed = new URLSearchParams(location.hash.slice(1)).get("b");
  const draft = query.get("draft");
  if (query.has("s")) return join(address);
  if (packed) {
    const source = await unpack(packed);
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
  return name ? `${home()}?example=${name}` : `${home()}#b=${await pack(state.document?.source ?? "")}`;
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
  window.ondragover = (event: DragEvent): void => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  // In the capture phase, or an editor under the pointer would also take the file's text into the open bench.
  window.addEventListener("drop", onDrop, { capture: true });
}

function onDrop(event: DragEvent): void {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  event.stopPropagation();
  void openFile(file);
}
