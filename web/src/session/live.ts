// Being in a session: joining, how the connection stands, who else is there, and edits that outlast a reload.

import { call, meta, on, send, state } from "../app/core";
import { openText } from "../app/documents";
import { newID, storedNames, tryStorage } from "../app/drafts";
import type { Person, Session } from "../app/types";
import { button, dialog, element, fill, h, setText } from "../ui/dom";
import { banner, clearBanner, toast } from "../ui/toast";

const maxAvatars = 4;

let pendingKey = ""; // The name in localStorage of this tab's unsent edits.
let resolveJoin: () => void = () => {};
let shownRefusals = 0;
let shownStatus = "";

let tab = "";
let name = "";

export function nameField(): HTMLElement {
  const input = h("input", { value: name, maxLength: 40, name: "name" });
  input.oninput = (): void => {
    name = input.value.trim() || name;
    tryStorage(() => localStorage.setItem("strobe.name", name));
    send({ do: "rename", name });
  };
  return h("label", { className: "link" }, h("span", {}, "Your name"), input);
}

/** Joins a session. The promise resolves once the bench has opened, or cannot. */
export function join(link: string): Promise<void> {
  const prefix = `strobe.pending.${new URL(link).searchParams.get("s")}.`;
  // This tab's own edits, or else those of a tab that was closed before it could send them.
  const from = storedNames(prefix).find((key) => key === prefix + tab) ?? storedNames(prefix)[0];
  const saved = (from && localStorage.getItem(from)) || "";
  if (from) localStorage.removeItem(from);
  pendingKey = prefix + tab;
  shownRefusals = 0;
  shownStatus = "";
  clearBanner();
  return new Promise((resolve) => {
    resolveJoin = (): void => {
      resolveJoin = () => {};
      resolve();
    };
    call({ do: "join", link, name, build: meta("build") ?? "", saved });
    showSession(state.session ?? null);
  });
}

/** Leaves the session with a copy of its bench, as a draft. */
export function fork(source = state.document?.source ?? ""): void {
  element<HTMLDialogElement>("dialog").close();
  openText(source, "reopen");
  toast("This copy is yours, and is saved in this browser.");
}

function storeUnsentEdits({ pending, saved }: Session): void {
  if (pending === 0) {
    tryStorage(() => localStorage.removeItem(pendingKey));
    return;
  }
  try {
    localStorage.setItem(pendingKey, saved);
  } catch {
    banner("This browser will not store your edits. Keep the tab open until they have been sent.");
  }
}

function statusText({ status, can_edit, pending }: Session): string {
  if (status === "live") return can_edit ? "Live" : "View only";
  const word = { connecting: "Connecting…", offline: "Offline", outdated: "Out of date", gone: "Link ended" }[status];
  return pending > 0 ? `${word} · ${pending} unsent` : word;
}

function showStatusBanner(session: Session): void {
  if (session.status === "outdated") {
    banner(
      "Strobe has been updated. Reload to go on; your edits are kept.",
      button("Reload", () => location.reload(), { className: "primary" }),
    );
  } else if (session.status === "gone") {
    banner(
      "This link does not work: it is incomplete, its keys were replaced, or the session was deleted.",
      session.opened && button("Fork a copy", () => fork(), { className: "primary" }),
    );
  }
}

function showSession(session: Session | null): void {
  const badge = element("connection");
  badge.hidden = !session;
  if (!session) return;
  storeUnsentEdits(session);
  setText(badge, statusText(session));
  badge.dataset.tone = session.status === "live" ? "peripheral" : "count";
  badge.dataset.pending = String(session.pending);
  const ended = session.status === "gone" || session.status === "outdated";
  if (session.refusals > shownRefusals && !ended) toast(session.refusal);
  if (session.status !== shownStatus) showStatusBanner(session);
  shownRefusals = session.refusals;
  shownStatus = session.status;
  if (session.opened || session.status !== "connecting") resolveJoin();
}

function follow(person: Person): void {
  element<HTMLDialogElement>("dialog").close();
  send({ do: "follow", id: person.followed ? "" : person.id });
  if (!person.followed) toast(`Following ${person.name}. Move the playhead or the view to stop.`);
}

function avatar(person: Person): HTMLElement {
  const label = `${person.followed ? "Stop following" : "Follow"} ${person.name}`;
  const made = button([...person.name].find((letter) => letter.trim()) ?? "?", () => follow(person), {
    className: "avatar",
    title: label,
    ariaLabel: label,
    ariaPressed: String(person.followed),
  });
  made.dataset.tone = person.tone;
  return made;
}

function showEveryone(): void {
  const rows = (state.people ?? []).map((person) =>
    h(
      "div",
      { className: "list-row" },
      avatar(person),
      h("span", {}, person.name),
      h("span", { className: "meaning" }, person.canEdit ? "edits" : "views"),
    ),
  );
  dialog(
    "People here",
    h("p", { className: "hint" }, "Press someone's badge to follow them."),
    h("div", { className: "scroll" }, ...rows),
  );
}

export function setUpLive(): void {
  tab = tryStorage(() => sessionStorage.getItem("strobe.tab")) ?? newID();
  tryStorage(() => sessionStorage.setItem("strobe.tab", tab));
  name = tryStorage(() => localStorage.getItem("strobe.name")) ?? `Guest ${tab.slice(0, 3).toUpperCase()}`;
  on("session", showSession);
  on("people", (people) => {
    const more = people.length - maxAvatars;
    fill(
      element("people"),
      ...people.slice(0, maxAvatars).map(avatar),
      more > 0 && button(`+${more}`, showEveryone, { className: "quiet", ariaLabel: "Everyone here" }),
    );
  });
}
