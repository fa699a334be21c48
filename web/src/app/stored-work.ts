// The part of the title's menu that lists what this browser keeps: drafts, sessions and deleted drafts.

import type { Draft } from "../document/rows";
import { daysDeletedDraftsStay, type ListedSession } from "../document/store";
import { button, type Child, h, refill } from "../ui/dom";
import { toast, withErrorToast } from "../ui/toast";
import { joinRemarks } from "../ui/words";
import { go } from "./documents";
import { menuItem, untitled } from "./menu-item";
import { askToPersist, importOlderWork, opener, store } from "./opened";

export const storedWork = h("div", { className: "stored" });

function when(time: number): string {
  return new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
}

/** A button that changes what is stored, and leaves the menu open. */
function rowButton(label: string, ariaLabel: string, change: () => Promise<void>): HTMLElement {
  const onclick = withErrorToast(async () => {
    await change();
    await showStoredWork();
  });
  return button(label, onclick, { className: "quiet", ariaLabel, title: ariaLabel });
}

function row(className: string, entry: HTMLElement, isOpen: boolean, action: Child): HTMLElement {
  if (isOpen) entry.ariaCurrent = "true";
  return h("div", { className }, entry, action);
}

function draftRow({ id, title, updated, note }: Draft): HTMLElement {
  const name = title || untitled;
  const isOpen = id === opener.current.draft;
  const remove = async (): Promise<void> => {
    await store.setDeleted(id, true);
    toast(`“${name}” is under Deleted drafts for ${daysDeletedDraftsStay} days.`);
  };
  const entry = menuItem(name, joinRemarks(isOpen && "Open now", note, when(updated)), () => go(`?draft=${id}`));
  return row("draft", entry, isOpen, rowButton("×", `Delete ${name}`, remove));
}

function sessionRow({ session, link, title, canEdit, ended, hasUnsent }: ListedSession): HTMLElement {
  const name = title || untitled;
  const isOpen = session === opener.current.keeping.session?.session;
  const kind = canEdit ? "edit link" : "view link";
  const entry = menuItem(name, joinRemarks(isOpen && "Open now", ended ? "link ended" : kind, hasUnsent && "unsent edits"), () =>
    go(link),
  );
  const forget = async (): Promise<void> => {
    const mayBeOnlyLink = `Forget “${name}”? The session goes on, but you will need its link to open it again.`;
    if (ended || confirm(mayBeOnlyLink)) await store.forgetSession(session);
  };
  return row("joined", entry, isOpen, rowButton("×", `Forget ${name}`, forget));
}

function deletedRow({ id, title, note, deleted = 0 }: Draft): HTMLElement {
  const name = title || untitled;
  const label = h(
    "span",
    {},
    h("span", {}, name),
    h("span", { className: "meaning" }, joinRemarks(note, `deleted ${when(deleted)}`)),
  );
  const bringBack = rowButton("Bring back", `Bring back ${name}`, () => store.setDeleted(id, false));
  return h("div", { className: "deleted" }, label, bringBack);
}

function group(title: string, rows: HTMLElement[]): Child[] {
  return rows.length > 0 ? [h("h2", {}, title), h("div", { className: "drafts" }, ...rows)] : [];
}

export async function showStoredWork(): Promise<void> {
  await importOlderWork();
  const [all, sessions] = await Promise.all([store.drafts(), store.sessions()]);
  const drafts = all.filter(({ deleted }) => !deleted);
  const deleted = all.filter(({ deleted }) => deleted).sort((a, b) => (b.deleted ?? 0) - (a.deleted ?? 0));
  if (drafts.length > 0) askToPersist();
  refill(
    storedWork,
    ...group("Drafts in this browser", drafts.map(draftRow)),
    ...group("Sessions you have joined", sessions.map(sessionRow)),
    ...group("Deleted drafts", deleted.map(deletedRow)),
  );
}
