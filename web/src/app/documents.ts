// Which bench is open, as the address says: an example, a draft, a packed link or a session.
// A bench of the user's own becomes a new draft with its first edit, so opening something never overwrites one.

import { showRefused } from "../editor/source";
import { messageOf } from "../ui/dom";
import { banner, clearBanner, toast } from "../ui/toast";
import { showAddressedView, withoutView } from "./address-view";
import { isCapture, openCapture } from "./capture";
import { call, on, send, state } from "./core";
import { deleteDraft, listDrafts, newID, onForeignWrite, readDraft, writeDraft } from "./drafts";
import { pack, unpack } from "./packed";
import { decodeText } from "./text-file";
import { reducedMotion } from "./theme";
import type { Catalogue } from "./types";

/** Joins the session that a link names. */
type Join = (link: string) => Promise<void>;

let catalogue: Catalogue;
let join: Join; // Passed in, since the session code imports this module.
let draft: string | undefined;
let untouchedDraft: string | undefined; // A draft that holds a file just as it was opened.
let savedSource: string | undefined; // The text that needs no saving; undefined while a bench is being opened.
let address = "";
let example: { name: string; source: string } | undefined;

/** The page's own address, with nothing open. */
export function home(): string {
  return location.origin + location.pathname;
}

export function setAddress(url: string, newHistoryEntry: boolean): void {
  address = new URL(url, home()).href;
  if (address !== location.href) history[newHistoryEntry ? "pushState" : "replaceState"](null, "", address);
}

function save(): void {
  const now = state.document;
  if (!now || now.captured || state.session) return;
  const hasUnsavedEdits = savedSource !== undefined && now.source !== savedSource;
  if (!hasUnsavedEdits) return;
  try {
    const id = draft ?? newID();
    writeDraft(id, now.title, now.source);
    draft = id;
    savedSource = now.source;
    untouchedDraft = undefined;
    setAddress(`?draft=${id}`, false);
  } catch {
    banner("This browser will not store your work. Download the bench from the title's menu to keep it.");
  }
}

/** Opens a text as the user's own. With "load" its scripts must compile. */
function open(how: "load" | "reopen", text: string, id?: string): void {
  const previousSource = savedSource;
  savedSource = undefined;
  try {
    call({ do: how, text });
  } catch (error) {
    savedSource = previousSource;
    throw error;
  }
  draft = id;
  savedSource = state.document?.source;
  clearBanner();
}

/** Opens a text that has no address of its own, and keeps it as a draft so that a reload finds it. */
export function openText(text: string, how: "load" | "reopen" = "load"): void {
  open(how, text);
  const replaced = untouchedDraft;
  if (!replaced) history.pushState(null, "", home());
  savedSource = "";
  save();
  if (replaced && how === "load") deleteDraft(replaced);
  untouchedDraft = how === "load" ? draft : undefined;
}

/** Plays, unless the user has asked for little motion. */
export function autoplay(): void {
  send({ do: "runAhead" });
  if (!reducedMotion.matches) send({ do: "play" });
}

/** Opens a bench, or a logic analyser's capture. */
export async function openFile(file: File): Promise<void> {
  if (await isCapture(file)) {
    const opened = (): void => {
      draft = untouchedDraft = undefined;
      setAddress("?new", true); // A reload cannot read the file again.
      clearBanner();
    };
    return openCapture(file, opened).catch((error: unknown) => banner(`${file.name} was not opened: ${messageOf(error)}`));
  }
  const bytes = new Uint8Array(await file.slice(0, (2 << 20) + 4).arrayBuffer());
  const text = decodeText(bytes);
  try {
    openText(text);
    autoplay();
  } catch (error) {
    toast(`${file.name} was not opened: ${messageOf(error)}`);
    if (!state.session) showRefused(text, error);
  }
}

export function openExample(name: string): void {
  const source = call({ do: "example", name });
  example = { name, source };
  open("load", source);
}

async function openAddress(): Promise<void> {
  address = location.href;
  untouchedDraft = undefined;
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

/** Stops saving while the simulator starts again, empty. The returned function puts the bench back. */
export function suspendSaving(): () => Promise<void> | void {
  const [source, shared] = [state.document?.source, Boolean(state.session)];
  savedSource = undefined;
  return () => (shared ? join(location.href) : open("reopen", source || catalogue.empty, draft));
}

export function setUpDocuments(built: Catalogue, joinSession: Join): void {
  catalogue = built;
  join = joinSession;
  on("document", save);
  // Two tabs never write to one draft: the one that falls behind goes on in a draft of its own.
  onForeignWrite((id) => {
    if (id === draft) draft = untouchedDraft = undefined;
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
