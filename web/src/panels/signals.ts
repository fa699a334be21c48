// The dialog that chooses, orders and groups the rows of the waveforms.

import { call, send } from "../app/core";
import { button, dialog, fill, h, inlineForm, refill } from "../ui/dom";

export function showSignals(): void {
  let { shown, all } = call({ do: "signals" });
  const rows = h("div", { className: "scroll chosen" });
  const available = h("div", { className: "scroll" });
  const find = h("input", {
    type: "search",
    name: "signal",
    placeholder: "Find a wire, state or register",
    ariaLabel: "Find a signal",
  });

  function choose(next: string[], focus?: string): void {
    send({ do: "setSignals", text: next.join(", ") });
    shown = call({ do: "signals" }).shown;
    showRows();
    for (const box of available.querySelectorAll("input")) box.checked = shown.includes(box.name);
    [...rows.querySelectorAll("button")].find(({ ariaLabel }) => ariaLabel === focus)?.focus();
  }

  function showRows(): void {
    const made = shown.map((id, i) => {
      const rest = shown.toSpliced(i, 1);
      const tool = (sign: string, verb: string, next: string[]): HTMLElement =>
        button(sign, () => choose(next, `${verb} ${id}`), { className: "quiet", ariaLabel: `${verb} ${id}` });
      return h(
        "div",
        { className: "list-row" },
        id.startsWith("[") ? h("span", {}, h("b", {}, id.slice(1, -1))) : h("span", { className: "name" }, id),
        tool("↑", "Raise", rest.toSpliced(Math.max(i - 1, 0), 0, id)),
        tool("↓", "Lower", rest.toSpliced(i + 1, 0, id)),
        tool("×", "Remove", rest),
      );
    });
    refill(rows, ...made);
  }

  function showAvailable(): void {
    const found = all.filter((id) => id.toLowerCase().includes(find.value.trim().toLowerCase()));
    const owner = (id = ""): string => id.slice(0, id.indexOf("."));
    const made = found.flatMap((id, i) => {
      const box = h("input", { type: "checkbox", name: id, checked: shown.includes(id) });
      box.onchange = () => choose(box.checked ? [...shown, id] : shown.filter((other) => other !== id));
      const label = h("label", { className: "name" }, box, id.slice(id.indexOf(".") + 1));
      return [owner(id) !== owner(found[i - 1]) && h("h4", {}, owner(id)), label];
    });
    fill(
      available,
      h("div", { className: "offers" }, ...made),
      found.length === 0 && h("p", { className: "hint" }, "No signal matches."),
    );
  }

  const heading = h("input", { name: "group", placeholder: "A heading", ariaLabel: "The heading of a new group" });
  const group = inlineForm(heading, "Add a group", (text) => {
    choose([...shown, `[${text.replaceAll(",", " ") || "Group"}]`]);
    heading.value = "";
    rows.scrollTop = rows.scrollHeight;
  });
  find.oninput = showAvailable;
  showRows();
  showAvailable();
  dialog(
    "Signals",
    h(
      "div",
      { className: "signals" },
      h("div", {}, h("h3", {}, "Shown rows"), rows, group),
      h("div", {}, h("h3", {}, "All"), find, available),
    ),
    h(
      "div",
      { className: "buttons" },
      button("Default rows", () => choose([])),
      button("Keep only the first", () => choose(shown.slice(0, 1))),
    ),
  );
}
