// The Share dialog.

import { ask, createSession, type Links } from "./api";
import { state } from "./core";
import { home, setAddress } from "./documents";
import { button, type Child, dialog, element, h, messageOf } from "./dom";
import { showHistory } from "./history";
import { fork, join, nameField } from "./live";
import { pack } from "./packed";
import { toast, told } from "./toast";

function linkField(name: string, label: string, url: string, note: string): HTMLElement {
  const input = h("input", { value: url, readOnly: true, name });
  input.onfocus = (): void => input.select();
  const copy = async (): Promise<void> => {
    input.select();
    // The clipboard is there only on a secure origin.
    if (!navigator.clipboard) throw new Error("Press Ctrl+C to copy the link.");
    await navigator.clipboard.writeText(url);
    toast("Copied.");
  };
  return h(
    "label",
    { className: "link" },
    h("span", {}, label),
    input,
    button("Copy", told(copy)),
    h("span", { className: "doc" }, note),
  );
}

async function enter(links: Links, fresh: boolean): Promise<void> {
  setAddress(links.edit_url, fresh);
  await join(links.edit_url, false);
}

async function replaceKeys(): Promise<void> {
  if (!confirm("Replace both links? Everyone else is disconnected until you give them a new one.")) return;
  await enter(await (await ask("POST", "/keys")).json(), false);
  await share();
}

async function deleteSession(): Promise<void> {
  if (!confirm("Delete the session and its history for everyone? You keep a copy of the bench.")) return;
  await ask("DELETE", "");
  fork();
}

/** The links of the present session, which is made first if there is none. */
async function liveLinks(): Promise<Child[]> {
  if (state.session && !state.session.can_edit) {
    return [linkField("view", "View link", location.href, "Anyone with it can watch and follow.")];
  }
  const links: Links = state.session
    ? await (await ask("GET", "/links")).json()
    : await createSession(state.document?.source ?? "");
  if (!state.session) await enter(links, true);
  return [
    linkField("edit", "Edit link", links.edit_url, "Anyone with it can change the bench."),
    linkField("view", "View link", links.view_url, "Anyone with it can watch, follow and fork a copy."),
  ];
}

async function share(): Promise<void> {
  const live = await liveLinks().catch((error: unknown) => [
    h("p", { className: "error" }, `There is no live link: ${messageOf(error)}`),
  ]);
  const packed = `${home()}#b=${await pack(state.document?.source ?? "")}`;
  const editor = state.session?.can_edit === true;
  dialog(
    "Share this bench",
    ...live,
    linkField("packed", "Packed link", packed, "The bench as it is now, inside the link. It needs no storage."),
    state.session ? nameField() : undefined,
    state.session
      ? h(
          "div",
          { className: "buttons" },
          button("History…", told(showHistory)),
          button("Fork a copy", () => fork()),
          editor && button("Replace the links", told(replaceKeys)),
          editor && button("Delete the session", told(deleteSession), { className: "danger" }),
        )
      : undefined,
  );
}

export function setUpShare(): void {
  const trigger = element<HTMLButtonElement>("share");
  trigger.onclick = async (): Promise<void> => {
    trigger.disabled = true;
    await told(share)();
    trigger.disabled = false;
  };
}
