// The inspector's forms: settings, links, notes, fault switches, buttons, and the actions taken with them.

import { call, send } from "../app/core";
import type { Command, Setting, Subject } from "../app/types";
import { isLocked } from "../learn/locks";
import { button, type Child, classNames, h, inlineForm, messageOf, setText, withCode, withoutCode } from "../ui/dom";
import { entryButton } from "./outline";

/** In letters. */
const longestValueBesideName = 14;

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
  const input = h("input", { value: setting.value, name: setting.name, title: withoutCode(setting.range), spellcheck: false });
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
  const isTitle = setting.name === "title";
  const needsWholeRow = isTitle || setting.value.length > longestValueBesideName;
  const locked = isLocked(subject, setting.name);
  for (const each of [input, ...input.querySelectorAll("input")]) each.toggleAttribute("disabled", locked);
  return h(
    setting.kind === "set" ? "div" : "label",
    { className: classNames("field", isTitle && "title", needsWholeRow && "long") },
    h("span", { className: "name" }, setting.name.slice(setting.name.indexOf(".") + 1)),
    input,
    h("span", { className: "doc" }, ...withCode(setting.doc)),
    error,
  );
}

/** A port's link, or a way to make one without a drag. */
function port({ name, link, fits = [] }: NonNullable<Subject["ports"]>[number]): HTMLElement {
  const label = h("span", { className: "name" }, name.slice(name.indexOf(".")));
  if (link) {
    const unlink = button("Unlink", () => send({ do: "unlink", port: name }), {
      className: "edits",
      ariaLabel: `Unlink ${name}`,
    });
    const goTo = button(link, () => send({ do: "select", link }), { className: "quiet name" });
    return h("div", { className: "port" }, label, goTo, unlink);
  }
  if (fits.length === 0) {
    return h("div", { className: "port" }, label, h("span", { className: "doc" }, "No free port fits this one."));
  }
  const to = h("select", { ariaLabel: `Where to link ${name}` }, ...fits.map((other) => h("option", {}, other)));
  const linkButton = button("Link", () => send({ do: "link", from: name, to: to.value }), {
    className: "edits",
    ariaLabel: `Link ${name}`,
  });
  return h("div", { className: "port" }, label, to, linkButton);
}

function timedRow(when: string, text: string, go: () => unknown, remove: () => unknown): HTMLElement {
  return h(
    "div",
    { className: "list-row" },
    button(when, go, { className: "quiet when", title: "Go to this moment" }),
    h("span", {}, text),
    button("×", remove, { className: "quiet edits", ariaLabel: `Remove ${text}` }),
  );
}

function notesForm(subject: Subject): Child[] {
  const input = h("input", { name: "note", placeholder: "About this moment", ariaLabel: "A note about this moment" });
  const rows = subject.notes.map(({ note: n, when, text }) => {
    const go = () => send({ do: "tour", n });
    const remove = () => send({ do: "removeNote", n });
    return timedRow(when, text, go, remove);
  });
  const add = inlineForm(input, "Add", (text) => call({ do: "note", text }));
  add.classList.add("edits");
  return [h("h3", { className: rows.length ? "" : "edits" }, "Notes for the tour"), ...rows, add];
}

export function settingsForm(subject: Subject): Child[] {
  const { contents = [], ports = [] } = subject;
  return [
    ...ports.map(port),
    ...subject.settings.filter(({ fault }) => !fault).map((setting) => field(subject, setting)),
    contents.length > 0 && h("h3", {}, subject.link ? "Connects" : "On the bench"),
    ...contents.map(entryButton),
    ...notesForm(subject),
  ];
}

function actCommand({ part, link }: Subject, name: string, more: { wire?: string; value?: string } = {}): Command {
  return { do: "act", action: { part, link, do: name, ...more } };
}

export function faultsForm(subject: Subject): Child[] {
  const wire = subject.wires && h("select", { name: "wire" }, ...subject.wires.map((name) => h("option", {}, name)));
  const settings = subject.settings.filter(({ fault }) => fault);
  const faultButtons = subject.buttons.filter(({ fault, value }) => fault && !value);
  return [
    h("h3", {}, "Inject at the playhead"),
    wire && h("label", { className: "field" }, h("span", { className: "name" }, "wire"), wire),
    ...faultButtons.map(({ name, doc }) => {
      const press = button(name, () => send(actCommand(subject, name, { wire: wire?.value })));
      return h("div", { className: "field" }, press, h("span", { className: "doc beside" }, ...withCode(doc)));
    }),
    settings.length > 0 && h("h3", {}, "For the whole run"),
    ...settings.map((setting) => field(subject, setting)),
  ];
}

/** The part's own buttons, which act at the playhead, and the list of actions taken. */
export function consoleForm(subject: Subject): Child[] {
  const own = subject.part ? subject.buttons.filter(({ name }) => !name.startsWith("power-")) : [];
  const shown = own.map(({ name, doc: help, value }) => {
    const doc = withoutCode(help);
    if (!value) return button(name, () => send(actCommand(subject, name)), { title: doc });
    const input = h("input", { name, placeholder: value, ariaLabel: doc, title: doc });
    return inlineForm(input, name, (text) => call(actCommand(subject, name, { value: text || value })));
  });
  const done = subject.actions.map(({ action, when, text }) => {
    const go = () => send({ do: "seek", time: action.at });
    const remove = () => send({ do: "removeAction", action });
    return timedRow(when, text, go, remove);
  });
  return [
    done.length > 0 && h("h3", {}, "Actions"),
    ...done,
    shown.length > 0 && h("h3", {}, "Console"),
    shown.length > 0 && h("div", { className: "buttons" }, ...shown),
  ];
}
