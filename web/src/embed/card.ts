// What an embed shows while it is still: a picture or a title, a button, and any error.

import { h } from "../ui/dom";

// The colours are those of draw.Dark and draw.Light, so that a poster has no edge.
const style = `
:host { display: block; position: relative; margin: 1em 0; container-type: inline-size; width: 100%; }
:host([hidden]) { display: none; }
.room { display: grid; height: 100%; }
.room::before { content: ""; height: var(--height); }
.box { --back: #0e1218; --bar: #151b23; --edge: #2c3644; --ink: #e4eaf2; --muted: #8e9aab; --blue: #5aa7ff; --red: #ff7a8a;
  position: absolute; inset: 0; overflow: hidden; border: 1px solid var(--edge); border-radius: var(--strobe-radius, 10px);
  background: var(--back); color: var(--ink); color-scheme: dark; font: 14px/1.4 Inter, system-ui, sans-serif; text-align: left; }
.light { --back: #f6f8fb; --bar: #fff; --edge: #d0d7e2; --ink: #18202b; --muted: #525e70; --blue: #0b5cc4; --red: #bd1f3a;
  color-scheme: light; }
button, iframe, p { position: absolute; inset: 0; box-sizing: border-box; width: 100%; height: 100%; margin: 0; border: 0; }
iframe { opacity: 0; pointer-events: none; }
button { display: flex; flex-direction: column; align-items: stretch; padding: 0; background: none; color: inherit; font: inherit;
  text-align: inherit; cursor: pointer; }
button:focus-visible { outline: 2px solid var(--blue); outline-offset: -2px; border-radius: inherit; }
img { flex: 1; min-height: 0; width: 100%; object-fit: scale-down; }
.card { flex: 1; display: grid; place-content: center; min-height: 0; padding: 0 8%; overflow: hidden; overflow-wrap: anywhere;
  font-size: clamp(17px, 3.4cqw, 26px); font-weight: 600; text-align: center; }
.bar { display: flex; align-items: center; gap: 12px; padding: 10px 14px; border-bottom: 1px solid var(--edge); background: var(--bar); }
.words { display: grid; }
.words * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
b { font-weight: 600; }
small { color: var(--muted); font-size: 12px; }
i { flex: none; display: grid; place-content: center; width: 40px; height: 40px; border-radius: 50%; background: var(--blue); }
i::after { content: ""; width: 13px; height: 16px; margin-left: 3px; background: var(--back); clip-path: polygon(0 0, 100% 50%, 0 100%); }
button:hover i { filter: brightness(1.15); }
p { display: none; align-content: center; padding: 16px 8%; overflow: auto; overflow-wrap: anywhere; color: var(--red); }
[data-state=loading] button { cursor: progress; }
[data-state=loading] i::after { width: 14px; height: 14px; margin: 0; border: 3px solid var(--back); border-top-color: transparent;
  border-radius: 50%; background: none; clip-path: none; animation: turn 1s linear infinite; }
[data-state=live] iframe { opacity: 1; pointer-events: auto; }
[data-state=failed] p { display: block; }
[data-state=live] button, [data-state=failed] button, [hidden], .retry { display: none; }
[data-state=failed] p { padding-bottom: 56px; }
[data-state=failed] button.retry { display: block; inset: auto auto 16px 8%; width: auto; height: auto; padding: 7px 16px;
  border: 1px solid var(--edge); border-radius: 7px; background: var(--bar); }
@keyframes turn { to { rotate: 1turn; } }
@media (prefers-reduced-motion: reduce) { [data-state=loading] i::after { animation: none; } }
@media print { [data-state=live] button:not(.retry) { display: flex; } iframe, i, small { display: none; } }
`;

// A constructed sheet is allowed by any content policy, and all the embeds share it.
const sheet = new CSSStyleSheet();
sheet.replaceSync(style);

type State = "still" | "loading" | "live" | "failed";

export class Card {
  readonly #picture = h("img", { alt: "", loading: "lazy", hidden: true });
  readonly #heading = h("span", { className: "card", ariaHidden: "true" });
  readonly #title = h("b");
  readonly #hint = h("small");
  readonly #message = h("p", { role: "alert" });
  readonly retry = h("button", { type: "button", className: "retry" }, "Try again");
  readonly button = h(
    "button",
    { type: "button" },
    h("span", { className: "bar" }, h("i"), h("span", { className: "words" }, this.#title, this.#hint)),
    this.#picture,
    this.#heading,
  );
  /** What the frame goes into. */
  readonly box = h("div", { className: "box" }, this.button, this.#message, this.retry);
  readonly #room = h("div", { className: "room" }, this.box);

  constructor(root: ShadowRoot) {
    root.adoptedStyleSheets = [sheet];
    root.append(this.#room);
    this.#picture.onerror = (): void => this.#showPicture(false);
    this.show("still");
  }

  #showPicture(shown: boolean): void {
    this.#picture.hidden = !shown;
    this.#heading.hidden = shown;
  }

  show(state: State, message = ""): void {
    this.box.dataset.state = state;
    this.#hint.textContent = state === "loading" ? "Loading the simulator…" : "Run this bench in Strobe";
    this.#message.textContent = message && `Strobe cannot show this bench. ${message}`;
  }

  set title(text: string) {
    this.#title.textContent = this.#heading.textContent = text;
  }

  /** The height is the same still and live, so that starting moves nothing in the host page. */
  setStyle(light: boolean, height: string, picture: string): void {
    this.box.classList.toggle("light", light);
    this.#room.style.setProperty("--height", height);
    if (picture === (this.#picture.getAttribute("src") ?? "")) return;
    this.#showPicture(Boolean(picture));
    this.#picture.src = picture;
  }
}
