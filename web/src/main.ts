// Starts the page, and offers window.strobe.

import { boot, call, replay, send, state } from "./core";
import { announcePanels, setUpDock } from "./dock";
import { followAddress, openText, reopen, setUpDocuments } from "./documents";
import { element, messageOf } from "./dom";
import { setUpInspector } from "./inspector";
import { join, setUpLive } from "./live";
import { setUpMenu } from "./menu";
import { setUpPalette } from "./palette";
import { setUpShare } from "./share";
import { measure, setUpStage, where } from "./stage";
import { banner, toast } from "./toast";
import { setUpTransport } from "./transport";
import type { Catalogue, End } from "./types";

function onBlind(why: string): void {
  banner(`The bench cannot be drawn, since WebGL is not available (${why}).`);
}

/** The module has ended, most likely on a script's huge allocation. The bench comes back, and does not run. */
async function recover(why: string): Promise<void> {
  const [source, shared] = [state.document?.source ?? "", Boolean(state.session)];
  await boot(onBlind, recover);
  if (shared) await join(location.href, false);
  else reopen(source);
  send({ do: "hold", text: `The simulator stopped: ${why}. Your bench is whole, and runs again once you change it.` });
  measure();
  announcePanels();
}

async function start(): Promise<void> {
  await boot(onBlind, recover);
  setUpTransport();
  setUpDock();
  setUpLive();
  const catalogue = call<Catalogue>({ do: "catalogue" });
  setUpInspector(catalogue.parts);
  setUpPalette(catalogue.parts);
  setUpMenu(catalogue);
  setUpShare();
  setUpDocuments(catalogue);
  setUpStage();
  replay();
  measure();
  await followAddress();
  element("loading").hidden = true;
}

const ready = start();
ready.catch((error: unknown) => {
  element("loading").textContent = messageOf(error);
});

/** Lets the page breathe. Unlike a timer, a message is not slowed in a hidden tab. */
function pause(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => resolve();
    port2.postMessage(0);
  });
}

window.strobe = {
  ready,
  async load(text: string): Promise<void> {
    await ready;
    try {
      if (state.session) {
        call({ do: "replace", text });
        call({ do: "toStart" });
        call({ do: "fit" });
      } else {
        openText(text);
      }
    } catch (error) {
      toast(error);
      throw error;
    }
    measure();
  },
  source: () => state.document?.source ?? ready.then(() => window.strobe.source()),
  async runToEnd(): Promise<End> {
    await ready;
    for (;;) {
      const end = call<End | null>({ do: "finish" });
      if (end) return end;
      await pause();
    }
  },
  where: (name: string) => (state.document ? where(name) : ready.then(() => where(name))),
};
