// The inside of a part: the way in, the way back, and the diagram in words. Go draws the diagram itself.

import { on, send, showPanel, state } from "../app/core";
import type { Fact, Passage } from "../app/generated";
import { button, element, h, refill, setText } from "../ui/dom";
import { toast } from "../ui/toast";
import { highlight } from "./answers";

/** Opens up the selected part, or goes back to the bench. */
export function toggleInside(): void {
  const part = state.subject?.part;
  if (state.inside?.part) send({ do: "closeInside" });
  else if (part) send({ do: "openInside", part });
  else toast("Select a chip or a PC to open it up.");
}

function factLine({ text, part, register, byte }: Fact): HTMLElement {
  if (byte) {
    const follow = button("Follow", () => send({ do: "followByte", byte }), { className: "quiet" });
    return h("li", {}, text, follow);
  }
  const show = register && button(register, () => send({ do: "showRegister", part, register }), { className: "quiet" });
  return h("li", {}, text, show);
}

function passageSection({ title, doc, citation, facts }: Passage): HTMLElement {
  const about = h("p", { className: "meaning" }, `${doc} (${citation})`);
  return h("section", {}, h("h3", {}, title), about, h("ul", {}, ...facts.map(factLine)));
}

export function setUpInside(): void {
  const area = element("bench-area");
  const words = h("div", { id: "inside-text", role: "region", ariaLabel: "The diagram in words", tabIndex: 0, hidden: true });
  const showWords = (shown: boolean): void => {
    words.hidden = !shown;
    asText.ariaPressed = String(shown);
    showPanel("inside-text", shown);
  };
  const asText = button("Text", () => showWords(words.hidden !== false), { title: "The diagram in words", ariaPressed: "false" });
  const back = button("Bench", () => send({ do: "closeInside" }), { className: "quiet", title: "Back to the bench (Escape)" });
  const heading = h("h2");
  const caption = h("span", { className: "meaning" });
  const others = h("span", { className: "others" });
  const bar = h(
    "nav",
    { id: "inside-bar", ariaLabel: "Inside a part", hidden: true },
    back,
    "›",
    heading,
    caption,
    others,
    asText,
  );
  const enter = button("", toggleInside, {
    id: "open-inside",
    title: "See its block diagram (D, or a double click)",
    hidden: true,
  });
  const tidy = button("Tidy", () => send({ do: "tidy" }), {
    id: "tidy",
    className: "edits",
    title: "Arrange the parts in the order that data flows",
  });
  area.append(bar, words, enter);
  area.querySelector(".corner")?.prepend(tidy);

  const offerEntry = (): void => {
    const part = state.subject?.part ?? "";
    enter.hidden = Boolean(state.inside?.part) || !state.inside?.openable.includes(part);
    setText(enter, `Inside ${part}`);
  };
  let visits = 0;
  on("subject", offerEntry);
  on("inside", ({ part, title, openable, visit }) => {
    const hadFocus = document.activeElement === enter || bar.contains(document.activeElement);
    const openedOrClosed = bar.hidden === Boolean(part);
    bar.hidden = !part;
    area.classList.toggle("opened", Boolean(part));
    if (!part) showWords(false);
    setText(heading, `Inside ${part ?? ""}`);
    setText(caption, title ?? "");
    const choice = (name: string): HTMLElement =>
      button(name, () => send({ do: "openInside", part: name }), { ariaPressed: String(name === part) });
    refill(others, ...openable.map(choice));
    offerEntry();
    if (hadFocus && openedOrClosed) (part ? back : enter).focus();
    // After the present event, so that the inspector has turned to the part.
    if (visit.count > visits) setTimeout(() => highlight({ at: "0", when: "", text: "", ...visit }));
    visits = visit.count;
  });
  on("insideText", (passages) => refill(words, ...passages.map(passageSection)));
}
