// The serial monitor of a board. What is typed becomes an action at the playhead, so it rewinds and is shared.

import { call, on, send, state } from "../app/core";
import { isFirmware, loadFirmware } from "../app/firmware";
import type { SerialLine } from "../app/generated";
import { button, fill, h, inlineForm, messageOf } from "../ui/dom";
import { banner } from "../ui/toast";
import { keepHalfTyped } from "./half-typed";
import { addInspectorTab } from "./inspector";

const endings = { LF: "\n", CR: "\r", "CR LF": "\r\n", None: "" };

function row({ at, when, text, typed }: SerialLine): HTMLElement {
  const line = h("div", { className: typed ? "typed" : "sent", title: `${typed ? "Typed" : "Sent"} by ${when}` }, text);
  line.ondblclick = (): unknown => send({ do: "seek", time: at });
  return line;
}

function firmwareButton(): HTMLElement {
  const picker = h("input", { type: "file", accept: ".hex,.elf", hidden: true });
  picker.onchange = async (): Promise<void> => {
    const file = picker.files?.[0];
    if (!file) return;
    try {
      if (!(await isFirmware(file))) throw new Error("it is neither a .hex nor an .elf file");
      await loadFirmware(file);
    } catch (error) {
      banner(`${file.name} was not opened: ${messageOf(error)}`);
    }
    picker.value = "";
  };
  const choose = button("Load firmware…", () => picker.click(), { title: "A .hex or .elf file. Or drop one on the page." });
  return h("span", { className: "edits" }, choose, picker);
}

export function setUpSerial(): void {
  const lines = h("div", { className: "lines", role: "log", tabIndex: 0, ariaLabel: "Serial output" });
  const ending = h("select", { name: "ending" }, ...Object.entries(endings).map(([name, value]) => h("option", { value }, name)));
  const input = h("input", { name: "serial", placeholder: "Text to send", ariaLabel: "Text to send", autocapitalize: "off" });
  const form = inlineForm(input, "Send", () => {
    const value = input.value + ending.value;
    if (value) call({ do: "act", action: { part: state.subject?.part, do: state.subject?.console ?? "", value } });
    input.value = "";
  });
  keepHalfTyped(form, "part");
  const options = h("div", { className: "options" }, h("label", {}, "Line ending ", ending), firmwareButton());
  const panel = h("div", { id: "serial", className: "panel" }, lines, form, options);
  addInspectorTab({ name: "serial", panel, label: ({ console }) => Boolean(console) && "Serial" });

  on("serial", (all) => {
    const atBottom = lines.scrollHeight - lines.scrollTop - lines.clientHeight < 24;
    fill(lines, ...all.map(row), all.length === 0 && h("p", { className: "doc" }, "Nothing has crossed the serial port so far."));
    if (atBottom) lines.scrollTop = lines.scrollHeight;
  });
}
