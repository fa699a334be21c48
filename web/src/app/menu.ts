// The title's menu: files, drafts, and all that a narrow header has no room for.

import { showEmbedding } from "../embed/dialog";
import { standaloneSource } from "../files/contents";
import { openFile } from "../files/drop";
import { showCourse } from "../learn/course";
import { showHistory } from "../session/history";
import { togglePresenting } from "../shell/shell";
import { element, fill, h, setText } from "../ui/dom";
import { copy, download } from "../ui/download";
import { toast, withErrorToast } from "../ui/toast";
import { withView } from "./address-view";
import { changeChannels } from "./capture";
import { meta, on, state } from "./core";
import { go, portableAddress } from "./documents";
import { showExportDialog } from "./export-dialog";
import { showGallery } from "./gallery";
import { item, untitled } from "./menu-item";
import { opener } from "./opened";
import { showShortcuts } from "./shortcuts";
import { showStoredWork, storedWork } from "./stored-work";
import { switchTheme, theme } from "./theme";
import type { Catalogue } from "./types";
import { showVersions } from "./versions";

const menu = element("menu");

export function setUpMenu(catalogue: Catalogue): void {
  const picker = h("input", { type: "file", hidden: true, id: "picker" });
  picker.onchange = async (): Promise<void> => {
    const file = picker.files?.[0];
    if (file) await openFile(file);
    picker.value = "";
  };
  document.body.append(picker);

  function show(): void {
    const { draft } = opener.current;
    const isBench = !state.document?.captured;
    fill(
      menu,
      item("Examples…", String(catalogue.examples), showGallery),
      item("Learn…", "", showCourse),
      item("New bench", "", () => go("?new")),
      item("Open a bench or a capture…", "", () => picker.click()),
      !isBench && item("Change the capture's channels…", "", changeChannels),
      isBench && item("Send a picture or a file…", "", () => picker.click()),
      isBench && item("Download", "YAML", () => download("yaml", [standaloneSource()])),
      isBench && item("Copy a link to this moment", "", async () => copy(withView(await portableAddress()))),
      item("Export a figure or a trace…", "", showExportDialog),
      isBench && item("Embed…", "", showEmbedding),
      state.session ? item("History…", "", showHistory) : undefined,
      draft ? item("Earlier versions…", "", () => showVersions(draft)) : undefined,
      h("h2", {}, "Strobe"),
      item(theme() === "dark" ? "Light theme" : "Dark theme", "", switchTheme),
      item("Present", "P", togglePresenting),
      item("Keys and gestures", "?", showShortcuts),
      meta("static") === undefined && item("Manual", "", () => window.open("manual/")),
      storedWork, // Last, since it is read a moment later and must not move the items.
    );
    fill(storedWork);
    showStoredWork().catch(toast);
  }
  element("examples").onclick = showGallery;
  element("open-capture").onclick = () => picker.click();
  element("export").onclick = showExportDialog;
  element("embed").onclick = withErrorToast(showEmbedding);
  element("theme").onclick = switchTheme;
  element("help").onclick = showShortcuts;
  menu.addEventListener("beforetoggle", ({ newState }) => newState === "open" && show());
  on("document", ({ title, captured }) => {
    element<HTMLButtonElement>("share").disabled = element<HTMLButtonElement>("embed").disabled = captured;
    setText(element("title-text"), title || untitled);
    document.title = `${title || untitled} · Strobe`;
  });
}
