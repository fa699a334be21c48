// Starts the page, and offers window.strobe.

import { setUpAnswers } from "./answer";
import { setUpBreakpoints } from "./breakpoints";
import { announcePanels, boot, call, guest, replay, runToEnd, send, state } from "./core";
import { setUpDock } from "./dock";
import { followAddress, openText, setAside, setUpDocuments } from "./documents";
import { element, h, messageOf } from "./dom";
import { setVocabulary } from "./editor";
import { greet, runGuest } from "./guest";
import { setUpInspector } from "./inspector";
import { setUpKeys } from "./keys";
import { setUpLists } from "./lists";
import { setUpLive } from "./live";
import { setUpMenu } from "./menu";
import { setUpOutline } from "./outline";
import { setUpPalette } from "./palette";
import { setUpScripts } from "./scripts";
import { setUpShare } from "./share";
import { setUpSource } from "./source";
import { measure, setUpStage, where } from "./stage";
import { announceTheme, setUpTheme, theme } from "./theme";
import { banner, toast } from "./toast";
import { setUpTour } from "./tour";
import { setUpTransfers } from "./transfers";
import { setUpTransport } from "./transport";
import type { Catalogue } from "./types";

function onBlind(): void {
  element("blind").hidden = false;
}

const stops: number[] = [];

/** The module has ended. If that was a script's doing, the bench comes back and does not run. */
async function recover(why?: string): Promise<void> {
  if (guest) return greet("failed", `The simulator stopped: ${why ?? "the browser took its graphics away"}.`);
  // One that keeps stopping is left, with the bench's text still to be had.
  stops.push(performance.now());
  if (performance.now() - (stops.at(-4) ?? -Infinity) < 20_000) {
    return banner("The simulator keeps stopping. Download your bench from the title's menu, and reload the page.");
  }
  const [putBack, at] = [setAside(), state.transport?.at];
  await boot(onBlind, recover);
  await putBack();
  if (why) send({ do: "hold", text: `The simulator stopped: ${why}. Your bench is whole, and runs again once you change it.` });
  else send({ do: "setView", view: { at: `${at}ps` } });
  measure();
  announcePanels();
  announceTheme();
}

/** An example's picture stands in while the module loads. */
function showPoster(): void {
  const query = new URLSearchParams(location.search);
  const name = query.get("example") ?? (location.search || location.hash.includes("b=") ? "" : "ecp-rle-dma");
  if (!/^[a-z0-9-]+$/.test(name)) return;
  const poster = h("img", { alt: "", src: `posters/${name}${theme() === "light" ? "-light" : ""}.svg` });
  poster.onerror = (): void => poster.remove();
  element("loading").prepend(poster);
}

async function start(): Promise<void> {
  document.body.classList.toggle("guest", guest);
  setUpTheme();
  if (guest) greet("loading");
  else showPoster();
  await boot(onBlind, recover);
  announceTheme();
  const catalogue = call<Catalogue>({ do: "catalogue" });
  setVocabulary(catalogue);
  setUpTransport();
  setUpKeys();
  setUpDock();
  setUpLists();
  setUpTransfers();
  setUpScripts();
  setUpBreakpoints();
  setUpSource();
  setUpInspector(catalogue.parts);
  setUpAnswers();
  setUpOutline();
  setUpTour();
  setUpPalette(catalogue.parts);
  setUpStage();
  if (!guest) {
    setUpLive();
    setUpMenu(catalogue);
    setUpShare();
    setUpDocuments(catalogue);
  }
  replay();
  measure();
  if (guest) runGuest();
  else await followAddress();
  element("loading").hidden = true;
}

const ready = start();
ready.catch((error: unknown) => {
  element("loading").textContent = messageOf(error);
  if (guest) greet("failed", messageOf(error));
});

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
  runToEnd: () => ready.then(runToEnd),
  where: (name: string) => (state.document ? where(name) : ready.then(() => where(name))),
};
