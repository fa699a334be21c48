// The title's menu: files, examples and drafts.

import { on, state } from "./core";
import { go, openFile } from "./documents";
import { button, element, fill, h, setText } from "./dom";
import { deleteDraft, listDrafts } from "./drafts";
import { showHistory } from "./history";
import { told } from "./toast";
import type { Catalogue } from "./types";

const menu = element("menu");
const untitled = "Untitled bench";

function download(): void {
  const { title, source } = state.document ?? { title: "", source: "" };
  const name =
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-") ?? "bench";
  const href = URL.createObjectURL(new Blob([source], { type: "application/yaml" }));
  h("a", { href, download: `${name.slice(0, 80)}.yaml` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function item(label: string, note: string, action: () => unknown): HTMLElement {
  const onclick = told(() => {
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
  const picker = h("input", { type: "file", accept: ".yaml,.yml,.json", hidden: true, id: "picker" });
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
    fill(
      menu,
      item("New bench", "", () => go("?new")),
      item("Open a file…", "", () => picker.click()),
      item("Download", "YAML", download),
      state.session ? item("History…", "", showHistory) : undefined,
      drafts.length > 0 && h("h2", {}, "Drafts in this browser"),
      h("div", { className: "drafts" }, ...drafts),
      h("h2", {}, "Examples"),
      ...catalogue.examples.map(({ name, title }) => item(title, name, () => go(`?example=${name}`))),
    );
  }
  menu.addEventListener("beforetoggle", show);
  on("document", ({ title }) => {
    setText(element("title-text"), title || untitled);
    document.title = `${title || untitled} · Strobe`;
  });
}
