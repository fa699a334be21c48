// The title's menu: files, drafts, and all that a narrow header has no room for.

import { showEmbedding } from "../embed/dialog";
import { showHistory } from "../session/history";
import { togglePresenting } from "../shell/shell";
import { button, element, fill, h, setText } from "../ui/dom";
import { copy, download } from "../ui/download";
import { withErrorToast } from "../ui/toast";
import { withView } from "./address-view";
import { meta, on, state } from "./core";
import { go, openFile, portableAddress } from "./documents";
import { deleteDraft, listDrafts } from "./drafts";
import { showExportDialog } from "./export-dialog";
import { showGallery } from "./gallery";
import { showShortcuts } from "./shortcuts";
import { switchTheme, theme } from "./theme";
import type { Catalogue } from "./types";

const menu = element("menu");
const untitled = "Untitled bench";

function item(label: string, note: string, action: () => unknown): HTMLElement {
  const onclick = withErrorToast(() => {
    menu.hidePopover();
    return action();
  });
  return h(
    "button",
    { type: "button", className: "item", onclick },
    h("span", {}, label),
    h("span", { className: "meaning" }, note),
  );
}

export function setUpMenu(catalogue: Catalogue): void {
  const picker = h("input", { type: "file", accept: ".yaml,.yml,.json,.sr,.vcd,.csv,.tsv,.txt", hidden: true, id: "picker" });
  picker.onchange = async (): Promise<void> => {
    const file = picker.files?.[0];
    if (file) await openFile(file);
    picker.value = "";
  };
  document.body.append(picker);

  function show(): void {
    const drafts = listDrafts().map(({ id, title, updated }) => {
      const name = title || untitled;
      const remove = (): void => {
        if (!confirm(`Delete the draft “${name}”?`)) return;
        deleteDraft(id);
        show();
      };
      return h(
        "div",
        { className: "draft" },
        item(name, new Date(updated).toLocaleString([], { dateStyle: "short", timeStyle: "short" }), () => go(`?draft=${id}`)),
        button("×", remove, { className: "quiet", ariaLabel: `Delete ${name}` }),
      );
    });
    const isBench = !state.document?.captured;
    fill(
      menu,
      item("Examples…", String(catalogue.examples.length), () => showGallery(catalogue)),
      item("New bench", "", () => go("?new")),
      item("Open a bench or a capture…", "", () => picker.click()),
      isBench && item("Download", "YAML", () => download("yaml", [state.document?.source ?? ""])),
      isBench && item("Copy a link to this moment", "", async () => copy(withView(await portableAddress()))),
      item("Export a figure or a trace…", "", showExportDialog),
      isBench && item("Embed…", "", showEmbedding),
      state.session ? item("History…", "", showHistory) : undefined,
      drafts.length > 0 && h("h2", {}, "Drafts in this browser"),
      h("div", { className: "drafts" }, ...drafts),
      h("h2", {}, "Strobe"),
      item(theme() === "dark" ? "Light theme" : "Dark theme", "", switchTheme),
      item("Present", "P", togglePresenting),
      item("Keys and gestures", "?", showShortcuts),
      meta("static") === undefined && item("Manual", "", () => window.open("manual/")),
    );
  }
  element("examples").onclick = () => showGallery(catalogue);
  element("open-capture").onclick = () => picker.click();
  element("export").onclick = showExportDialog;
  element("embed").onclick = withErrorToast(showEmbedding);
  element("theme").onclick = switchTheme;
  element("help").onclick = showShortcuts;
  menu.addEventListener("beforetoggle", show);
  on("document", ({ title, captured }) => {
    element<HTMLButtonElement>("share").disabled = element<HTMLButtonElement>("embed").disabled = captured;
    setText(element("title-text"), title || untitled);
    document.title = `${title || untitled} · Strobe`;
  });
}
