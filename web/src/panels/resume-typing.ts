// Carries the inspector's half-typed fields over a reload of the tab, and puts the keyboard back where it was.

import { send, state } from "../app/core";
import { opener } from "../app/opened";
import { benchAddress } from "../app/view-fragment";
import { tryStorage } from "../document/local-storage";
import { revealInspector } from "../shell/shell";
import { element } from "../ui/dom";
import { frontTab, reopenForms } from "./inspector";

const item = "strobe.half-typed";

interface Typing {
  /** The bench that was open. No other gets the text. */
  place: string;
  fields: [key: string, text: string][];
  part?: string;
  link?: string;
  tab: string;
  /** The name of the field that had the keyboard. */
  focused?: string;
}

function save(): void {
  const fields = [...opener.current.halfTyped];
  const { part, link } = state.subject ?? {};
  const focused = element("inspector").querySelector<HTMLInputElement>("input:focus")?.name;
  const typing: Typing = { place: benchAddress(), fields, part, link, tab: frontTab(), focused };
  if (fields.length > 0) tryStorage(() => sessionStorage.setItem(item, JSON.stringify(typing)));
  else tryStorage(() => sessionStorage.removeItem(item));
}

function focusField(name: string | undefined): void {
  const fields = [...element("inspector").querySelectorAll("input")];
  const field = fields.find((each) => each.type === "text" && each.name === name && each.checkVisibility());
  field?.focus();
  field?.setSelectionRange(field.value.length, field.value.length);
}

/** To be called once the page has opened its first bench. */
export async function resumeTyping(): Promise<void> {
  window.addEventListener("pagehide", save);
  const typing: Typing | null | undefined = tryStorage(() => JSON.parse(sessionStorage.getItem(item) ?? "null"));
  tryStorage(() => sessionStorage.removeItem(item));
  if (typing?.place !== benchAddress()) return;
  for (const [key, text] of typing.fields) opener.current.halfTyped.set(key, text);
  if (typing.focused !== undefined) {
    send({ do: "select", part: typing.part, link: typing.link });
    revealInspector();
  }
  reopenForms(typing.tab);
  await new Promise((resolve) => setTimeout(resolve)); // The forms are filled in tasks of their own.
  focusField(typing.focused);
}
