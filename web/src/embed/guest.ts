// The page inside a <strobe-bench>. There the page stores nothing, and takes calls only from its parent window.

import { withView } from "../app/address-view";
import { buildID } from "../app/build-info";
import { call, on, runToEnd, selectedName, send, state, suspendPainting } from "../app/core";
import { openExample, portableAddress } from "../app/documents";
import { setTheme } from "../app/theme";
import type { Session, Transport } from "../app/types";
import { filesSettled, standaloneSource } from "../files/contents";
import { setDockPanels } from "../panels/dock";
import { sendAreas, where } from "../panels/stage";
import { element, messageOf } from "../ui/dom";
import type { Calls, Events, Greeting, Message, Request, Settings } from "./protocol";

/** How long a loop pauses at its end, in milliseconds. */
const loopPause = 1500;

const sessionEndings: Partial<Record<Session["status"], string>> = {
  gone: "The session's link does not work: its keys were replaced, or it was deleted.",
  outdated: "Strobe has been updated on the session's server.",
};

let port: MessagePort | undefined;
/** Set while a bench is open. */
let settings: Settings | undefined;
/** The bench's text as the host gave it. Any other text is the reader's own. */
let original: string | undefined;
let sessionLink: string | undefined;
let loopTimer = 0;
let checkSession: () => void = () => {};

/** A greeting holds nothing private, and any site may be the host. */
export function greet(strobe: Greeting["strobe"], why?: string): void {
  window.parent.postMessage({ strobe, why } satisfies Greeting, "*");
}

function emit<K extends keyof Events>(event: K, detail: Events[K]): void {
  if (settings) port?.postMessage({ event, detail });
}

function layOut({ panels, dock, theme }: Settings): void {
  setTheme(theme);
  const places = { bench: "bench-area", narration: "narration-bar", inspector: "side", palette: "palette" };
  for (const [panel, id] of Object.entries(places)) element(id).hidden = !panels.includes(panel);
  element("stage").style.setProperty("--dock", `${dock}px`);
  setDockPanels(panels);
  sendAreas();
}

/** The link of the session that the embed last followed. */
export function followedSession(): string | undefined {
  return sessionLink;
}

function followSession(link: string): Promise<void> {
  sessionLink = link;
  call({ do: "join", link, name: "A reader", build: buildID, saved: "" });
  return new Promise((resolve, reject) => {
    checkSession = (): void => {
      const { opened, status } = state.session ?? {};
      const ending = status && sessionEndings[status];
      if (ending) {
        reject(new Error(ending));
        emit("error", { message: ending }); // If it had opened, the bench on show is no longer the session's.
      } else if (opened) {
        resolve();
      } else if (status !== "connecting") {
        reject(new Error("The session's server cannot be reached."));
      }
    };
    checkSession();
  });
}

function lock({ editable }: Settings): void {
  const why = editable
    ? "this follows a live session; press Edit a copy"
    : "this bench is only for watching; open it in Strobe to change it";
  call({ do: "lock", reason: editable && !state.session ? "" : why });
  element("own-copy").hidden = !(editable && state.session);
}

const calls: Calls = {
  async open(given: Settings): Promise<void> {
    settings = undefined;
    layOut(given);
    if (given.copy) call({ do: "reopen", text: given.copy });
    else if (given.session) await followSession(given.session);
    else if (given.example) openExample(given.example);
    else call({ do: "load", text: given.text ?? "" });
    lock(given);
    call({ do: "setView", view: given, confine: true });
    settings = given;
    original = given.copy ? undefined : state.document?.source;
    showDocument();
  },
  theme: setTheme,
  play(): void {
    call({ do: "runAhead" });
    call({ do: "play" });
  },
  pause(): void {
    clearTimeout(loopTimer);
    call({ do: "pause" });
  },
  async show(view): Promise<void> {
    clearTimeout(loopTimer);
    call({ do: "setView", view });
    call({ do: "runAhead" });
  },
  load(text: string): void {
    call({ do: "load", text });
    if (settings) lock(settings);
  },
  source: standaloneSource,
  runToEnd: () => filesSettled().then(runToEnd),
  where,
};

async function handleRequest({ data: { id, name, argument } }: MessageEvent<Request>): Promise<void> {
  try {
    if (!Object.hasOwn(calls, name)) throw new Error(`An embed has no call "${name}".`);
    port?.postMessage({ id, result: await calls[name](argument as never) } satisfies Message);
  } catch (error) {
    port?.postMessage({ id, error: messageOf(error) } satisfies Message);
  }
}

function showDocument(): void {
  const { source = "", title = "" } = state.document ?? {};
  emit("change", { source: standaloneSource(), title: title || "A bench", own: !state.session && source !== original });
  const link = element<HTMLAnchorElement>("open");
  const address = state.session && settings?.session ? Promise.resolve(settings.session) : portableAddress();
  address.then(
    (href) => Object.assign(link, { href, hidden: false }),
    () => Object.assign(link, { hidden: true }), // The bench is too long for a link.
  );
}

function setUpEvents(): void {
  let before: Transport | undefined;
  on("transport", (now) => {
    const was = before;
    const ns = Math.floor(Number(now.at) / 1000);
    before = now;
    if (now.at !== was?.at) emit("time", { ns, label: now.narration.label, text: now.narration.text });
    if (now.playing !== was?.playing) emit(now.playing ? "play" : "pause", { ns });
    if (now.ended && !was?.ended) emit("end", { ns, status: now.status });
    if (now.playing || !now.ended) clearTimeout(loopTimer);
    else if (was?.playing && settings?.loop) loopTimer = window.setTimeout(() => send({ do: "play" }), loopPause);
  });
  on("document", showDocument);
  on("session", () => checkSession());
  let selected = "";
  on("subject", () => {
    const name = selectedName();
    if (name !== selected) emit("select", { name });
    selected = name;
  });
}

export function runGuest(): void {
  setUpEvents();
  new IntersectionObserver((entries) => suspendPainting("out of sight", !entries.at(-1)?.isIntersecting)).observe(document.body);
  const link = element<HTMLAnchorElement>("open");
  link.onclick = (): void => {
    link.href = withView(link.href);
  };
  element("own-copy").onclick = (): void => {
    original = undefined;
    send({ do: "reopen", text: state.document?.source ?? "" });
    if (settings) lock(settings);
    showDocument();
  };
  window.onmessage = ({ source, data, ports }: MessageEvent<unknown>): void => {
    const isParentsAnswer = source === window.parent && data === "strobe";
    if (port || !isParentsAnswer || !ports[0]) return;
    port = ports[0];
    port.onmessage = handleRequest;
  };
  greet("hello");
}
