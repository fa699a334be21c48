// The inspector's form: settings, buttons, and what has been done with them.

import { call, send } from "./core";
import { button, type Child, h, messageOf, setText } from "./dom";
import type { Setting, Subject } from "./types";

function control(setting: Setting, set: (text: string) => void): HTMLElement {
  const checkbox = (checked: boolean, name: string): HTMLInputElement => h("input", { type: "checkbox", checked, name });
  if (setting.kind === "bool") {
    const box = checkbox(setting.value === "true", setting.name);
    box.onchange = (): void => set(String(box.checked));
    return box;
  }
  if (setting.kind === "set") {
    const chosen = setting.value.slice(1, -1).split(", ");
    const boxes = (setting.choices ?? []).map((choice) => checkbox(chosen.includes(choice), choice));
    const group = h("span", { className: "choices" }, ...boxes.map((box) => h("label", {}, box, box.name)));
    group.onchange = (): void => set(`[${boxes.flatMap((box) => (box.checked ? [box.name] : [])).join(", ")}]`);
    return group;
  }
  if (setting.kind === "choice") {
    const options = (setting.choices ?? []).map((choice) => h("option", { selected: choice === setting.value }, choice));
    const select = h("select", { name: setting.name }, ...options);
    select.onchange = (): void => set(select.value);
    return select;
  }
  const input = h("input", { value: setting.value, name: setting.name, title: setting.range, spellcheck: false });
  input.onchange = (): void => set(input.value.trim());
  return input;
}

function field(subject: Subject, setting: Setting): HTMLElement {
  const error = h("span", { className: "error", role: "alert" });
  const input = control(setting, (text) => {
    try {
      setText(error, "");
      call({ do: "set", part: subject.part, link: subject.link, name: setting.name, text });
    } catch (refusal) {
      setText(error, messageOf(refusal));
    }
  });
  return h(
    setting.kind === "set" ? "div" : "label",
    { className: `field ${setting.name}` },
    h("span", { className: "name" }, setting.name),
    input,
    h("span", { className: "doc" }, setting.doc),
    error,
  );
}

export function form(subject: Subject): Child[] {
  const contents = subject.contents ?? [];
  return [
    ...subject.settings.map((setting) => field(subject, setting)),
    contents.length > 0 && h("h3", {}, subject.link ? "Joins" : "On the bench"),
    ...contents.map(({ part, link, caption }) =>
      h(
        "button",
        { type: "button", className: "content", onclick: () => send({ do: "select", part, link }) },
        h("span", { className: "name" }, part ?? link),
        h("span", { className: "meaning" }, caption),
      ),
    ),
  ];
}

export function buttons(subject: Subject): Child[] {
  const wire = subject.wires && h("select", { ariaLabel: "Wire" }, ...subject.wires.map((name) => h("option", {}, name)));
  const press = (name: string, value?: string): boolean =>
    send({ do: "act", action: { part: subject.part, link: subject.link, do: name, wire: wire?.value, value } });
  const shown = subject.buttons.map(({ name, doc, value }) => {
    if (!value) return button(name, () => press(name), { title: doc });
    const input = h("input", { name, placeholder: value, ariaLabel: doc, spellcheck: false, autocomplete: "off" });
    const onsubmit = (event: SubmitEvent): void => {
      event.preventDefault();
      press(name, input.value.trim() || value);
    };
    return h("form", { className: "console", title: doc, onsubmit }, input, h("button", {}, name));
  });
  return [
    shown.length > 0 && h("h3", {}, "Press, at the playhead"),
    shown.length > 0 && h("div", { className: "buttons" }, wire, ...shown),
    subject.actions.length > 0 && h("h3", {}, "Actions"),
    ...subject.actions.map(({ action, when, text }) =>
      h(
        "div",
        { className: "deed" },
        button(when, () => send({ do: "seek", time: action.at ?? "0" }), { className: "quiet when", title: "Go there" }),
        h("span", {}, text),
        button("×", () => send({ do: "unact", action }), { className: "quiet", ariaLabel: `Remove ${text}` }),
      ),
    ),
  ];
}
