// Carries the half-typed fields over a reload of the tab, and puts the keyboard back where it was.

import { send, state } from "../app/core";
import { opener } from "../app/opened";
import { benchAddress } from "../app/view-fragment";
import { tryStorage } from "../document/local-storage";
import { revealInspector } from "../shell/shell";
import { element } from "../ui/dom";
import { choosePanel, chosenPanel } from "./dock";
import { frontTab, reopenForms } from "./inspector";

const storageKey = "strobe.half-typed";

/** The fields whose text is kept. */
const textFields = ':is(#inspector, #dock .tools, #terminal) input:is(:not([type]), [type="search"])';

interface Typing {
  /** The address of the bench that was open. No other bench gets the text. */
  place: string;
  fields: [key: string, text: string][];
  part?: string;
  link?: string;
  /** The inspector's tab. */
  tab: string;
  /** The name of the field that had the keyboard. */
  focused?: string;
  /** The dock's panel, if that field is in it. */
  dockPanel?: string;
}

function save(): void {
  const fields = [...opener.current.halfTyped];
  const { part, link } = state.subject ?? {};
  const focused = document.querySelector<HTMLInputElement>(`${textFields}:focus`);
  const dockPanel = element("dock").contains(focused) ? chosenPanel() : undefined;
  const typing: Typing = { place: benchAddress(), fields, part, link, tab: frontTab(), focused: focused?.name, dockPanel };
  if (fields.length > 0) tryStorage(() => sessionStorage.setItem(storageKey, JSON.stringify(typing)));
  else tryStorage(() => sessionStorage.removeItem(storageKey));
}

function focusField(name: string | undefined): void {
  const fields = [...document.querySelectorAll<HTMLInputElement>(textFields)];
  const field = fields.find((each) => each.name === name && each.checkVisibility());
  field?.focus();
  field?.setSelectionRange(field.value.length, field.value.length);
}

/** To be called once the page has opened its first bench. */
export async function resumeTyping(): Promise<void> {
  window.addEventListener("pagehide", save);
  const typing: Typing | null | undefined = tryStorage(() => JSON.parse(sessionStorage.getItem(storageKey) ?? "null"));
  tryStorage(() => sessionStorage.removeItem(storageKey));
  if (typing?.place !== benchAddress()) return;
  for (const [key, text] of typing.fields) opener.current.halfTyped.set(key, text);
  if (typing.dockPanel) {
    choosePanel(typing.dockPanel);
  } else if (typing.focused !== undefined) {
    send({ do: "select", part: typing.part, link: typing.link });
    revealInspector();
  }
  reopenForms(typing.tab);
  await new Promise((resolve) => setTimeout(resolve)); // The forms are filled in tasks of their own.
  focusField(typing.focused);
}
