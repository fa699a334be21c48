// The title's menu: files, drafts, and all that a narrow header has no room for.

import { showEmbedding } from "../embed/dialog";
import { standaloneSource } from "../files/contents";
import { showCourse } from "../learn/course";
import { showHistory } from "../session/history";
import { togglePresenting } from "../shell/shell";
import { copy } from "../ui/clipboard";
import { element, fill, h, setText } from "../ui/dom";
import { download } from "../ui/download";
import { toast, withErrorToast } from "../ui/toast";
import { withView } from "./address-view";
import { isStaticExport } from "./build-info";
import { changeChannels } from "./capture";
import { on, state } from "./core";
import { go, portableAddress } from "./documents";
import { showExportDialog } from "./export-dialog";
import { showGallery } from "./gallery";
import { menuItem, untitled } from "./menu-item";
import { openFile } from "./open-file";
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
      menuItem("Examples…", String(catalogue.examples), showGallery),
      menuItem("Learn…", "", showCourse),
      menuItem("New bench", "", () => go("?new")),
      menuItem("Open a bench or a capture…", "", () => picker.click()),
      !isBench && menuItem("Change the capture's channels…", "", changeChannels),
      isBench && menuItem("Send a picture or a file…", "", () => picker.click()),
      isBench && menuItem("Download", "YAML", () => download("yaml", [standaloneSource()])),
      isBench && menuItem("Copy a link to this moment", "", async () => copy(withView(await portableAddress()))),
      menuItem("Export a figure or a trace…", "", showExportDialog),
      isBench && menuItem("Embed…", "", showEmbedding),
      state.session ? menuItem("History…", "", showHistory) : undefined,
      draft ? menuItem("Earlier versions…", "", () => showVersions(draft)) : undefined,
      h("h2", {}, "Strobe"),
      menuItem(theme() === "dark" ? "Light theme" : "Dark theme", "", switchTheme),
      menuItem("Present", "P", togglePresenting),
      menuItem("Keys and gestures", "?", showShortcuts),
      !isStaticExport && menuItem("Manual", "", () => window.open("manual/")),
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
