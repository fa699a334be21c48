// The page as the guest of another, inside a <strobe-bench>. It stores nothing, and obeys only its parent.

import { withView } from "../app/address-view";
import { call, meta, on, rest, runToEnd, send, state } from "../app/core";
import { openExample, portableAddress } from "../app/documents";
import { setTheme } from "../app/theme";
import type { Transport } from "../app/types";
import { offerPanels } from "../panels/dock";
import { measure, where } from "../panels/stage";
import { element, messageOf } from "../ui/dom";
import type { Calls, Events, Greeting, Message, Request, Settings } from "./protocol";

/** How long a loop rests at its end, in milliseconds. */
const breather = 1500;

let port: MessagePort | undefined;
let settings: Settings | undefined; // While a bench is open.
let original: string | undefined;
let looping = 0;
let waiting: () => void = () => {};

/** A greeting holds nothing private, and any site may be the host. */
export function greet(strobe: Greeting["strobe"], why?: string): void {
  window.parent.postMessage({ strobe, why } satisfies Greeting, "*");
}

function tell<K extends keyof Events>(event: K, detail: Events[K]): void {
  if (settings) port?.postMessage({ event, detail });
}

function arrange({ panels, dock, theme }: Settings): void {
  setTheme(theme);
  const places = { bench: "bench-area", narration: "telling", inspector: "side", palette: "palette" };
  for (const [panel, id] of Object.entries(places)) element(id).hidden = !panels.includes(panel);
  element("stage").style.setProperty("--dock", `${dock}px`);
  offerPanels(panels);
  measure();
}

function follow(link: string): Promise<void> {
  call({ do: "join", text: link, name: "A reader", build: meta("build") ?? "", saved: "" });
  return new Promise((resolve, reject) => {
    waiting = (): void => {
      const { opened, status } = state.session ?? {};
      if (opened) resolve();
      else if (status === "gone")
        reject(new Error("The session's link does not work: its keys were replaced, or it was deleted."));
      else if (status !== "connecting") reject(new Error("The session's server cannot be reached."));
    };
    waiting();
  });
}

function lock({ editable }: Settings): void {
  const why = editable
    ? "this follows a live session; press Edit a copy"
    : "this bench is only for watching; open it in Strobe to change it";
  call({ do: "lock", text: editable && !state.session ? "" : why });
  element("own-copy").hidden = !(editable && state.session);
}

const calls: Calls = {
  async open(given: Settings): Promise<void> {
    settings = undefined;
    arrange(given);
    if (given.copy) call({ do: "reopen", text: given.copy });
    else if (given.session) await follow(given.session);
    else if (given.example) openExample(given.example);
    else call({ do: "load", text: given.text ?? "" });
    lock(given);
    call({ do: "setView", view: given, on: true });
    [settings, original] = [given, given.copy ? undefined : state.document?.source];
    showDocument();
  },
  theme: setTheme,
  play(): void {
    call({ do: "warm" });
    call({ do: "play" });
  },
  pause(): void {
    clearTimeout(looping);
    call({ do: "pause" });
  },
  async show(view): Promise<void> {
    clearTimeout(looping);
    call({ do: "setView", view });
    call({ do: "warm" });
  },
  load(text: string): void {
    call({ do: "load", text });
    if (settings) lock(settings);
  },
  source: () => state.document?.source ?? "",
  runToEnd,
  where,
};

async function obey({ data: { id, name, argument } }: MessageEvent<Request>): Promise<void> {
  try {
    if (!Object.hasOwn(calls, name)) throw new Error(`An embed has no call "${name}".`);
    port?.postMessage({ id, result: await calls[name](argument as never) } satisfies Message);
  } catch (error) {
    port?.postMessage({ id, error: messageOf(error) } satisfies Message);
  }
}

function showDocument(): void {
  const { source = "", title = "" } = state.document ?? {};
  tell("change", { source, title: title || "A bench", own: !state.session && source !== original });
  const link = element<HTMLAnchorElement>("open");
  void (state.session && settings?.session ? Promise.resolve(settings.session) : portableAddress()).then((address) => {
    link.href = address;
  });
}

function setUpNews(): void {
  let before: Transport | undefined;
  on("transport", (now) => {
    const [was, ns] = [before, Math.floor(Number(now.at) / 1000)];
    before = now;
    if (now.at !== was?.at) tell("time", { ns, label: now.narration.label, text: now.narration.text });
    if (now.playing !== was?.playing) tell(now.playing ? "play" : "pause", { ns });
    if (now.ended && !was?.ended) tell("end", { ns, status: now.status });
    if (now.playing || !now.ended) clearTimeout(looping);
    else if (was?.playing && settings?.loop) looping = window.setTimeout(() => send({ do: "play" }), breather);
  });
  on("document", showDocument);
  on("session", () => waiting());
  let selected = "";
  on("subject", ({ part, link }) => {
    const name = part ?? link ?? "";
    if (name !== selected) tell("select", { name });
    selected = name;
  });
}

export function runGuest(): void {
  setUpNews();
  new IntersectionObserver((entries) => rest("out of sight", !entries.at(-1)?.isIntersecting)).observe(document.body);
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
    if (port || source !== window.parent || data !== "strobe" || !ports[0]) return;
    port = ports[0];
    port.onmessage = obey;
  };
  greet("hello");
}
