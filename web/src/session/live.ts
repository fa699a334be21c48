// Being in a session: joining, how the connection stands, and who else is there.

import { on, send, state } from "../app/core";
import { asNewHistoryEntry, isStoreDurable, opener, user } from "../app/opened";
import type { Person, Session } from "../app/types";
import { tryStorage } from "../document/local-storage";
import type { Content } from "../document/rows";
import { button, dialog, element, fill, h, setText } from "../ui/dom";
import { banner, toast } from "../ui/toast";

const maxAvatars = 4;

/** Each is called with every state of the session, until it returns true. */
const waiting = new Set<(session: Session | null) => boolean>();
let shown: Session | undefined;

export function nameField(): HTMLElement {
  const input = h("input", { value: user.name, maxLength: 40, name: "name" });
  input.oninput = (): void => {
    user.name = input.value.trim() || user.name;
    tryStorage(() => localStorage.setItem("strobe.name", user.name));
    send({ do: "rename", name: user.name });
  };
  return h("label", { className: "link" }, h("span", {}, "Your name"), input);
}

/** Resolves once the present session is in a state, or with nothing if it is left first. */
export function sessionReaches(test: (session: Session) => boolean): Promise<Session | undefined> {
  const self = state.session?.self;
  return new Promise((resolve) => {
    const check = (session: Session | null): boolean => {
      const same = session?.self === self ? (session ?? undefined) : undefined;
      const isOver = !same || test(same);
      if (isOver) resolve(same);
      return isOver;
    };
    if (!check(state.session ?? null)) waiting.add(check);
  });
}

/** Joins a session. Resolves once the bench has opened or cannot, to whether it has. */
export async function join(link: string): Promise<boolean> {
  if (!(await opener.join(link))) return false;
  const session = await sessionReaches(({ opened, status }) => opened || status !== "connecting");
  return session?.opened ?? false;
}

/** Opens a copy of a bench as a new draft, outside any session. */
export function fork(content: Omit<Content, "title"> = opener.current.content): void {
  element<HTMLDialogElement>("dialog").close();
  asNewHistoryEntry(() => opener.openAsDraft(content));
  toast(isStoreDurable ? "This copy is yours, and is saved in this browser." : "This copy is yours.");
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
  for (const check of waiting) if (check(session)) waiting.delete(check);
  const badge = element("connection");
  badge.hidden = !session;
  if (!session) return;
  setText(badge, statusText(session));
  badge.dataset.tone = session.status === "live" ? "peripheral" : "count";
  badge.dataset.pending = String(session.pending);
  const ended = session.status === "gone" || session.status === "outdated";
  const before = shown?.self === session.self ? shown : undefined;
  if (session.refusals > (before?.refusals ?? 0) && !ended) toast(session.refusal);
  if (session.status !== before?.status) showStatusBanner(session);
  shown = session;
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
