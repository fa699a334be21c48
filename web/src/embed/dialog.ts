// The Embed dialog: choices, a preview, and the two snippets.

import { call, state } from "../app/core";
import { openedExample, packOpenBench } from "../app/documents";
import { home } from "../app/opened";
import { tooLongForLink } from "../app/packed";
import { standaloneSource } from "../files/contents";
import { viewLink } from "../session/api";
import { copyField } from "../ui/clipboard";
import { dialog, h } from "../ui/dom";
import { allPanels, defaultPanels } from "./protocol";

const frameHeight = 640;

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}

/** The attribute that names the open bench, unless it has to be written out. */
async function sourceAttribute(): Promise<Record<string, string>> {
  const example = openedExample();
  if (!state.session) return example ? { example } : {};
  return { session: await viewLink(state.session.can_edit) };
}

export async function showEmbedding(): Promise<void> {
  const named = await sourceAttribute();
  const view = call({ do: "view" });
  const base = new URL(".", home()).href;
  const title = state.document?.title ?? "";
  const source = standaloneSource();
  const isInline = Object.keys(named).length === 0;
  const inLink = isInline ? await packOpenBench() : undefined;
  const packed: Record<string, string> = inLink ? { b: inLink } : {};
  const hasAddress = !isInline || inLink !== undefined;

  const checkbox = (name: string, checked = false): HTMLInputElement => h("input", { type: "checkbox", name, checked });
  const panels = allPanels.map((name) => checkbox(name, defaultPanels.includes(name)));
  const flags = ["autoplay", "loop", "editable"].map((name) => checkbox(name));
  const moment = checkbox("this moment");
  const range = checkbox("this time range");
  const signals = checkbox("these signals", Boolean(view.signals));
  const theme = h("select", { name: "theme" }, ...["auto", "light", "dark"].map((name) => h("option", {}, name)));
  const element = copyField("element", "Element", "For a page that allows scripts.", 3);
  const frame = copyField("iframe", "Iframe", "For a page that allows no scripts.", 2);
  const preview = h("div", { className: "embedded" });

  function show(): void {
    const chosen = panels.flatMap(({ name, checked }) => (checked ? name : [])).join(" ");
    const isEditable = flags.some(({ name, checked }) => name === "editable" && checked);
    const all: Record<string, string | false | undefined> = {
      ...named,
      panels: (chosen !== defaultPanels.join(" ") || isEditable) && chosen,
      theme: theme.value !== "auto" && theme.value,
      at: moment.checked && view.at,
      from: range.checked && view.from,
      to: range.checked && view.to,
      inside: view.inside,
      signals: signals.checked && call({ do: "signals" }).shown.join(", "),
      ...Object.fromEntries(flags.map(({ name, checked }) => [name, checked && ""])),
    };
    const attributes = Object.entries(all).filter((entry): entry is [string, string] => typeof entry[1] === "string");
    const words = attributes.map(([name, value]) => (value ? ` ${name}="${escaped(value)}"` : ` ${name}`)).join("");
    const inside = isInline ? `\n${source.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}` : "";
    element.input.value = `<script type="module" src="${base}embed.js"></script>\n<strobe-bench${words}>${inside}</strobe-bench>`;
    const src = `${base}embed.html#${new URLSearchParams([...attributes, ...Object.entries(packed)])}`;
    const rest = `title="${escaped(title || "A bench")}" width="100%" height="${frameHeight}" loading="lazy" style="border: 0"`;
    frame.input.value = `<iframe src="${escaped(src)}" ${rest}></iframe>`;
    const advice = `${tooLongForLink} For an iframe, press Share to make a session of it, and embed that.`;
    preview.replaceChildren(
      hasAddress ? h("iframe", { src, title: "A preview of the embed" }) : h("p", { className: "hint" }, advice),
    );
  }

  const group = (legend: string, boxes: HTMLInputElement[]): HTMLElement =>
    h("fieldset", { className: "choices" }, h("legend", {}, legend), ...boxes.map((one) => h("label", {}, one, one.name)));
  const choices = h(
    "div",
    { onchange: show },
    group("Panels", panels),
    group("Start with", [moment, range, signals]),
    group("Behaviour", flags),
    h("label", { className: "choice" }, "Theme", theme),
  );
  dialog("Embed this bench", h("div", { className: "embedding" }, choices, preview), element.root, hasAddress && frame.root);
  show();
}
