// The examples, with their pictures.

import { dialog, fill, h } from "../ui/dom";
import { call } from "./core";
import { go } from "./documents";
import { posterOf } from "./theme";
import type { Example } from "./types";

export function showGallery(): void {
  const examples = call({ do: "examples" });
  const find = h("input", { type: "search", name: "example", placeholder: "Find an example", ariaLabel: "Find an example" });
  const cards = h("div", { className: "gallery" });
  function card({ name, title, summary }: Example): HTMLElement {
    const onclick = (event: MouseEvent): void => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      box.close();
      void go(`?example=${name}`);
    };
    const picture = h("img", { alt: "", loading: "lazy", src: posterOf(name) });
    return h("a", { href: `?example=${name}`, onclick }, picture, h("b", {}, title), h("span", { className: "doc" }, summary));
  }
  function show(): void {
    const found = examples.filter((example) =>
      Object.values(example).join(" ").toLowerCase().includes(find.value.trim().toLowerCase()),
    );
    const groups = [...new Set(found.map(({ group }) => group))];
    fill(
      cards,
      ...groups.flatMap((name) => [h("h3", {}, name), ...found.filter(({ group }) => group === name).map(card)]),
      found.length === 0 && h("p", { className: "hint" }, "No example matches."),
    );
  }
  find.oninput = show;
  show();
  const box = dialog("Examples", find, cards);
}
