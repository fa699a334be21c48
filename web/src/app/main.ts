// Starts the page, and offers window.strobe.

import { setVocabulary } from "../editor/editor";
import { setUpScripts } from "../editor/scripts";
import { setUpSource } from "../editor/source";
import { followedSession, greet, runGuest } from "../embed/guest";
import { filesSettled, setUpContents, standaloneSource } from "../files/contents";
import { setUpDropping } from "../files/drop";
import { setUpFilesSection } from "../files/section";
import { setUpGuide } from "../learn/guide";
import { setUpAnswers } from "../panels/answers";
import { keepBreakpoints, setUpBreakpoints } from "../panels/breakpoints";
import { setUpConnectors } from "../panels/connectors";
import { setUpDock } from "../panels/dock";
import { setUpFindingsAndLog } from "../panels/findings";
import { setUpInside } from "../panels/inside";
import { setUpInspector } from "../panels/inspector";
import { setUpOutline } from "../panels/outline";
import { setUpPalette } from "../panels/palette";
import { setUpProcessor } from "../panels/processor";
import { resumeTyping } from "../panels/resume-typing";
import { setUpSerial } from "../panels/serial";
import { sendAreas, setUpStage, where } from "../panels/stage";
import { setUpTerminal } from "../panels/terminal";
import { setUpTour } from "../panels/tour";
import { setUpTransfers } from "../panels/transfers";
import { setUpTransport } from "../panels/transport";
import { setUpWaveTools } from "../panels/wave-tools";
import { setUpWiring } from "../panels/wiring";
import { setUpLive } from "../session/live";
import { setUpShare } from "../session/share";
import { setUpShell, showLayout } from "../shell/shell";
import { element, h, messageOf } from "../ui/dom";
import { banner, toast } from "../ui/toast";
import { boot, call, guest, notifyAllListeners, runToEnd, send, sendVisiblePanels, state } from "./core";
import { followAddress, setUpDocuments } from "./documents";
import { setUpMenu } from "./menu";
import { openFile } from "./open-file";
import { asNewHistoryEntry, opener, openStore, setUpOpener } from "./opened";
import { setUpShortcuts } from "./shortcuts";
import { posterOf, sendTheme, setUpTheme } from "./theme";

function onNoWebGL(): void {
  element("no-webgl").hidden = false;
}

/** The module is restarted at most this many times in this many milliseconds. */
const maxRestarts = 3;
const restartPeriod = 20_000;
const stopTimes: number[] = [];

/** Restarts the module after it has ended. If a script ended it, the bench is reopened but not run. */
async function recover(why?: string): Promise<void> {
  if (guest) return greet("failed", `The simulator stopped: ${why ?? "the browser took its graphics away"}.`);
  // A module that keeps stopping is not restarted. The bench's text can still be downloaded.
  stopTimes.push(performance.now());
  if (stopTimes.filter((time) => performance.now() - time < restartPeriod).length > maxRestarts) {
    return banner("The simulator keeps stopping. Download your bench from the title's menu, and reload the page.");
  }
  const reopenBench = opener.suspend();
  const at = state.transport?.at;
  await boot(onNoWebGL, recover);
  await reopenBench();
  if (why) {
    send({ do: "suspend", reason: `The simulator stopped: ${why}. Your bench is whole, and runs again once you change it.` });
  } else {
    send({ do: "setView", view: { at: `${at}ps` } });
  }
  sendAreas();
  sendVisiblePanels();
  sendTheme();
}

/** An example's picture stands in while the module loads. */
function showPoster(): void {
  const query = new URLSearchParams(location.search);
  const name = query.get("example") ?? (location.search || location.hash.includes("b=") ? "" : "ecp-rle-dma");
  if (!/^[a-z0-9-]+$/.test(name)) return;
  const poster = h("img", { alt: "", src: posterOf(name) });
  poster.onerror = (): void => poster.remove();
  element("loading").prepend(poster);
}

async function start(): Promise<void> {
  document.body.classList.toggle("guest", guest);
  setUpTheme();
  showLayout();
  if (guest) greet("loading");
  else showPoster();
  await Promise.all([boot(onNoWebGL, recover), guest || openStore()]);
  sendTheme();
  setUpOpener();
  const catalogue = call({ do: "catalogue" });
  setVocabulary(catalogue);
  setUpTransport();
  setUpShortcuts();
  setUpDock();
  setUpWaveTools();
  setUpFindingsAndLog();
  setUpTransfers();
  setUpProcessor();
  setUpScripts();
  setUpBreakpoints();
  setUpSource();
  setUpConnectors();
  setUpSerial();
  setUpWiring();
  setUpInspector(catalogue.parts);
  setUpFilesSection();
  setUpContents(() => (guest ? followedSession() : opener.current.keeping.session?.link));
  setUpAnswers();
  setUpOutline();
  setUpTour();
  setUpPalette(catalogue.parts);
  setUpStage();
  setUpInside();
  setUpGuide();
  setUpShell();
  setUpTerminal();
  if (!guest) {
    setUpLive();
    setUpMenu(catalogue);
    setUpShare();
    setUpDocuments(catalogue);
    setUpDropping(openFile);
  }
  notifyAllListeners();
  sendAreas();
  if (guest) runGuest();
  else await followAddress();
  if (!state.session) await filesSettled();
  if (!guest) keepBreakpoints();
  element("loading").hidden = true;
  if (!guest) await resumeTyping();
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
        asNewHistoryEntry(() => opener.openAsDraft({ source: text }, true));
      }
    } catch (error) {
      toast(error);
      throw error;
    }
    sendAreas();
  },
  source: () => (state.document ? standaloneSource() : ready.then(standaloneSource)),
  runToEnd: () => ready.then(filesSettled).then(runToEnd),
  where: (name: string) => (state.document ? where(name) : ready.then(() => where(name))),
};
