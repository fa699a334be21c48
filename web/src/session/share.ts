// The Share dialog.

import { withView } from "../app/address-view";
import { isStaticExport } from "../app/build-info";
import { state } from "../app/core";
import { packOpenBench } from "../app/documents";
import { home, opener, setAddress } from "../app/opened";
import { tooLongForLink } from "../app/packed";
import { uploadFiles } from "../files/contents";
import { copyField } from "../ui/clipboard";
import { button, type Child, dialog, element, h, messageOf } from "../ui/dom";
import { withErrorToast } from "../ui/toast";
import { createSession, type Links, sessionRequest, viewLink } from "./api";
import { showHistory } from "./history";
import { fork, nameField } from "./live";

const atThisMoment = h("input", { type: "checkbox", name: "moment" });
/** Aborted when the dialog is filled anew, which removes the old fields' listeners. */
let shown = new AbortController();

function linkField(name: string, label: string, url: string, note: string): HTMLElement {
  const field = copyField(name, label, note);
  const show = (): void => {
    field.input.value = atThisMoment.checked ? withView(url) : url;
  };
  show();
  atThisMoment.addEventListener("change", show, { signal: shown.signal });
  return field.root;
}

/** A link at this page's own address. The server's links are at its public address, which may be another. */
function localLink(link: string): string {
  const { search, hash } = new URL(link);
  return home() + search + hash;
}

async function replaceKeys(): Promise<void> {
  if (!confirm("Replace both links? Everyone else is disconnected until you give them a new one.")) return;
  const asking = opener.current;
  const links: Links = await (await sessionRequest("POST", "/keys")).json();
  const link = localLink(links.edit_url);
  if (!opener.changeLink(asking, link)) return;
  setAddress(link, false);
  await share();
}

async function deleteSession(): Promise<void> {
  if (!confirm("Delete the session and its history for everyone? You keep a copy of the bench.")) return;
  const { content } = opener.current;
  await sessionRequest("DELETE", "");
  fork(content);
}

/** Makes the open bench a session, and goes on in it. */
async function startSession(): Promise<Links> {
  let links: Links | undefined;
  const entered = await opener.share(async (source) => {
    links = await createSession(source);
    await uploadFiles(localLink(links.edit_url)); // Before anyone is given the link.
    return localLink(links.edit_url);
  });
  if (!entered || !links) throw new Error("another bench was opened meanwhile. The one you shared is in the title's menu.");
  setAddress(localLink(links.edit_url), true);
  return links;
}

/** The links of the present session, which is made first if there is none. */
async function liveLinks(): Promise<Child[]> {
  if (isStaticExport) return [];
  if (state.session?.status === "gone") throw new Error("this one has ended. Fork a copy, and share that.");
  if (state.session && !state.session.can_edit) {
    return [linkField("view", "View link", await viewLink(false), "Anyone with it can watch and follow.")];
  }
  const links: Links = state.session ? await (await sessionRequest("GET", "/links")).json() : await startSession();
  return [
    linkField("edit", "Edit link", links.edit_url, "Anyone with it can change the bench."),
    linkField("view", "View link", links.view_url, "Anyone with it can watch, follow and fork a copy."),
    isLoopback(links.edit_url) &&
      h(
        "p",
        { className: "hint" },
        "These links open on this computer only. The manual's page on hosting says how to let others in.",
      ),
  ];
}

function isLoopback(link: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(link).hostname);
}

/** Says why no live link is offered. A session that has not ended still has its links. */
function withoutLinks(error: unknown): Child[] {
  const lasts = state.session && state.session.status !== "gone";
  const lead = lasts ? "The session's links cannot be shown just now" : "There is no live link";
  return [h("p", { className: "error" }, `${lead}: ${messageOf(error)}`)];
}

function sessionButtons(canEdit: boolean): HTMLElement {
  return h(
    "div",
    { className: "buttons" },
    button("History…", withErrorToast(showHistory)),
    button("Fork a copy", () => fork()),
    canEdit && button("Replace the links", withErrorToast(replaceKeys)),
    canEdit && button("Delete the session", withErrorToast(deleteSession), { className: "danger" }),
  );
}

async function share(): Promise<void> {
  shown.abort();
  shown = new AbortController();
  const live = await liveLinks().catch(withoutLinks);
  const packed = await packOpenBench();
  const instead = isStaticExport ? "Download it from the title's menu instead." : "Pass on the session's link instead.";
  dialog(
    "Share this bench",
    ...live,
    packed
      ? linkField(
          "packed",
          "Packed link",
          `${home()}#b=${packed}`,
          "The bench as it is now, inside the link. It needs no storage.",
        )
      : h("p", { className: "hint" }, `${tooLongForLink} ${instead}`),
    h("label", { className: "choice" }, atThisMoment, "Open at this moment, with this view"),
    ...(state.session ? [nameField(), sessionButtons(state.session.can_edit)] : []),
  );
}

export function setUpShare(): void {
  const trigger = element<HTMLButtonElement>("share");
  trigger.onclick = async (): Promise<void> => {
    trigger.disabled = true;
    await withErrorToast(share)();
    trigger.disabled = false;
  };
}
