// Which bench is open, as the address says: an example, a draft, a packed link or a session.

import { standaloneSource } from "../files/contents";
import { lessonSource } from "../learn/lessons";
import { choosePanel } from "../panels/dock";
import { join } from "../session/live";
import { messageOf } from "../ui/dom";
import { banner, toast } from "../ui/toast";
import { showAddressedView, withoutView } from "./address-view";
import { call, guest, send, state } from "./core";
import { home, knownAddress, opener, setAddress, store } from "./opened";
import { packForLink, tooLongForLink, unpack } from "./packed";
import { reducedMotion } from "./theme";
import type { Catalogue } from "./types";
import { pageFragment } from "./view-fragment";

let catalogue: Catalogue;
let example: { name: string; source: string } | undefined;

/** Plays, unless the user has asked for little motion. */
export function autoplay(): void {
  send({ do: "runAhead" });
  if (!reducedMotion.matches) send({ do: "play" });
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

/** Opens an address of this page, as a new entry of the browser's history. */
export function go(url: string): Promise<void> {
  setAddress(url, true);
  return followAddress();
}

export function setUpDocuments(built: Catalogue): void {
  catalogue = built;
  window.onpopstate = (): void => {
    if (location.href === knownAddress()) return;
    // A link to another moment of the open bench keeps its undo history and its breakpoints.
    if (withoutView(location.href) === withoutView(knownAddress())) {
      setAddress(location.href, false);
      showAddressedView();
    } else {
      void followAddress();
    }
  };
}
