// Which bench is open, as the address says: an example, a draft, a packed link or a session.
// A bench of the user's own becomes a new draft with its first edit, so opening something never overwrites one.

import { showRefused } from "../editor/source";
import { join } from "../session/live";
import { messageOf } from "../ui/dom";
import { banner, clearBanner, toast } from "../ui/toast";
import { showAddressedView, withoutView } from "./address-view";
import { isCapture, openCapture } from "./capture";
import { call, on, send, state } from "./core";
import { deleteDraft, listDrafts, newID, onForeignWrite, readDraft, writeDraft } from "./drafts";
import { pack, unpack } from "./packed";
import { calm } from "./theme";
import type { Catalogue } from "./types";

let catalogue: Catalogue;
let draft: string | undefined;
let untouched: string | undefined; // A draft that holds a file just as it was opened.
let kept: string | undefined; // The text that needs no saving; undefined while a bench is being opened.
let address = "";
let example: { name: string; source: string } | undefined;

/** The page's own address, with nothing open. */
export function home(): string {
  return location.origin + location.pathname;
}

export function setAddress(url: string, fresh: boolean): void {
  address = new URL(url, home()).href;
  if (address !== location.href) history[fresh ? "pushState" : "replaceState"](null, "", address);
}

function save(): void {
  const now = state.document;
  if (!now || now.captured || state.session || kept === undefined || now.source === kept) return;
  try {
    const id = draft ?? newID();
    writeDraft(id, now.title, now.source);
    [draft, kept, untouched] = [id, now.source, undefined];
    setAddress(`?draft=${id}`, false);
  } catch {
    banner("This browser will not store your work. Download the bench from the title's menu to keep it.");
  }
}

/** Opens a text as the user's own. With "load" its scripts must compile. */
function open(how: "load" | "reopen", text: string, id?: string): void {
  const was = kept;
  kept = undefined;
  try {
    call({ do: how, text });
  } catch (error) {
    kept = was;
    throw error;
  }
  [draft, kept] = [id, state.document?.source];
  clearBanner();
}

/** Opens a text that has no address of its own, and keeps it as a draft so that a reload finds it. */
export function openText(text: string, how: "load" | "reopen" = "load"): void {
  open(how, text);
  const replaced = untouched;
  if (!replaced) history.pushState(null, "", home());
  kept = "";
  save();
  if (replaced && how === "load") deleteDraft(replaced);
  untouched = how === "load" ? draft : undefined;
}

/** Plays, unless the user has asked for little motion. */
export function autoplay(): void {
  send({ do: "warm" });
  if (!calm.matches) send({ do: "play" });
}

/** Opens a bench, or a logic analyser's capture. */
export async function openFile(file: File): Promise<void> {
  if (await isCapture(file)) {
    const opened = (): void => {
      draft = untouched = undefined;
      setAddress("?new", true); // A reload cannot read the file again.
      clearBanner();
    };
    return openCapture(file, opened).catch((error: unknown) => banner(`${file.name} was not opened: ${messageOf(error)}`));
  }
  const bytes = new Uint8Array(await file.slice(0, (2 << 20) + 4).arrayBuffer());
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  try {
    openText(text);
    autoplay();
  } catch (error) {
    toast(`${file.name} was not opened: ${messageOf(error)}`);
    if (!state.session) showRefused(text, error);
  }
}

export function openExample(name: string): void {
  const source = call<string>({ do: "example", name });
  example = { name, source };
  open("load", source);
}

async function openAddress(): Promise<void> {
  address = location.href;
  untouched = undefined;
  const query = new URLSearchParams(location.search);
  const packed = new URLSearchParams(location.hash.slice(1)).get("b");
  const id = query.get("draft");
  if (query.has("s")) {
    await join(location.href);
    if (!state.session?.opened) return;
  } else if (packed) {
    open("reopen", await unpack(packed));
  } else if (id) {
    const found = readDraft(id);
    if (!found) throw new Error("That draft is not in this browser. To pass a bench on, use Share.");
    open("reopen", found.source, id);
  } else if (query.has("new")) {
    return open("load", catalogue.empty);
  } else {
    openExample(query.get("example") ?? catalogue.first);
    if (openedExample() === catalogue.first) send({ do: "select", part: "chip" });
    if (!location.search && listDrafts().length > 0) toast("Your drafts are in the title's menu.");
  }
  if (!showAddressedView()) autoplay();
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
    await openAddress();
  } catch (error) {
    open("load", catalogue.empty);
    banner(messageOf(error));
  }
}

export function go(url: string): Promise<void> {
  setAddress(url, true);
  return followAddress();
}

/** Stops saving while the simulator starts again, empty. The function that it returns puts the bench back. */
export function setAside(): () => Promise<void> | void {
  const [source, shared] = [state.document?.source, Boolean(state.session)];
  kept = undefined;
  return () => (shared ? join(location.href) : open("reopen", source || catalogue.empty, draft));
}

export function setUpDocuments(built: Catalogue): void {
  catalogue = built;
  on("document", save);
  // Two tabs never write to one draft: the one that falls behind goes on in a draft of its own.
  onForeignWrite((id) => {
    if (id === draft) draft = untouched = undefined;
  });
  window.onpopstate = (): void => {
    if (location.href === address) return;
    // A link to another moment of the open bench leaves its history and its breakpoints be.
    if (withoutView(location.href) === withoutView(address)) {
      address = location.href;
      showAddressedView();
    } else {
      void followAddress();
    }
  };
  window.ondragover = (event: DragEvent): void => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  window.ondrop = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void openFile(file);
  };
}
