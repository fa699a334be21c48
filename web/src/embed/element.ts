// <strobe-bench>: a bench in another site's page. It is a still picture until it is wanted.

import type { End, Rect, View } from "../app/types";
import { messageOf } from "../ui/dom";
import { Card } from "./card";
import { Instance } from "./instance";
import type { Calls, News, Theme } from "./protocol";
import { schemeAround, watchScheme } from "./scheme";
import { dockHeight, flag, home, panelsOf, type Subject, settingsOf, subjectOf } from "./subject";

/** How long an autoplay embed must be in sight, in milliseconds, so that scrolling past starts nothing. */
const dwell = 400;

const looks = ["theme", "height", "poster", "poster-light", "label"];
const subjects = ["example", "src", "session"];
const settings = ["panels", "signals", "at", "from", "to", "select", "speed", "loop", "editable"];

function ignore(): void {}

export class StrobeBench extends HTMLElement {
  static readonly observedAttributes = [...looks, ...subjects, ...settings];
  static readonly #connected = new Set<StrobeBench>();

  static {
    watchScheme(() => {
      for (const bench of StrobeBench.#connected) bench.#dress();
    });
  }

  /** The playhead, in nanoseconds. */
  time = 0;
  playing = false;

  readonly #card = new Card(this.attachShadow({ mode: "open" }));
  readonly #sight = new IntersectionObserver((entries) => this.#see(entries.at(-1)?.isIntersecting ?? false));
  #inSight = false;
  #timer = 0;
  #theme: Theme = "light";
  #subject?: Promise<Subject>;
  #instance?: Instance;
  #opened?: Promise<Instance>;
  /** The reader's own copy, which outlasts the instance. */
  #copy?: string;
  #failed = false;
  #ready!: Promise<void>;
  #settle?: (error?: Error) => void;

  constructor() {
    super();
    this.#expectStart();
    this.#card.button.onclick = async (): Promise<void> => {
      const opened = this.#open();
      const held = (): boolean => this.shadowRoot?.activeElement === this.#card.button;
      void this.start();
      // The button is about to go. Whoever is still on it goes on to the controls.
      if ((await opened.catch(ignore)) && held()) this.#instance?.frame.focus({ preventScroll: true });
    };
  }

  #expectStart(): void {
    if (this.#settle) return;
    this.#ready = new Promise((resolve, reject) => {
      this.#settle = (error?: Error): void => {
        this.#settle = undefined;
        if (error) reject(error);
        else resolve();
      };
    });
    this.#ready.catch(ignore); // The embed shows the error; the host need not.
  }

  connectedCallback(): void {
    StrobeBench.#connected.add(this);
    this.#sight.observe(this);
    this.#dress();
  }

  disconnectedCallback(): void {
    StrobeBench.#connected.delete(this);
    this.#sight.disconnect();
    this.#see(false);
    this.stop();
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (before === now || !StrobeBench.#connected.has(this)) return;
    this.#dress();
    if (looks.includes(name)) return;
    if (subjects.includes(name)) this.#subject = this.#copy = undefined;
    const [running, playing] = [this.#opened, this.playing];
    this.#opened = undefined;
    this.#failed = false;
    this.time = 0;
    this.#expectStart();
    if (running) (playing ? this.play() : this.#open()).catch(ignore);
    else this.#preview();
  }

  #dress(): void {
    const chosen = this.getAttribute("theme")?.toLowerCase();
    const theme = chosen === "light" || chosen === "dark" ? chosen : schemeAround(this);
    if (theme !== this.#theme) this.#instance?.call("theme", theme).catch(ignore);
    this.#theme = theme;

    const [light, panels, dock] = [theme === "light", panelsOf(this), dockHeight(this)];
    const example = encodeURIComponent(this.getAttribute("example")?.trim().toLowerCase() ?? "");
    const poster = (light && this.getAttribute("poster-light")) || this.getAttribute("poster");
    const bench = panels.includes("bench") ? "clamp(210px, 44cqw, 400px)" : "0px";
    const fitted = `calc(${bench} + ${46 + (panels.includes("narration") ? 50 : 0) + (dock && dock + 38)}px)`;
    const height = this.getAttribute("height")?.replace(/^\s*[\d.]+$/, "$&px");
    this.#card.dress(light, height || fitted, poster || (example && `${home}posters/${example}${light ? "-light" : ""}.svg`));
  }

  #see(inSight: boolean): void {
    this.#inSight = inSight;
    clearTimeout(this.#timer);
    if (!inSight || this.#opened || this.#failed) return;
    this.#preview();
    if (flag(this, "autoplay") && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
      this.#timer = window.setTimeout(() => this.#opened || this.start(), dwell);
    }
  }

  /** Finds the title, and any error that shows without the simulator. */
  #preview(): void {
    this.#card.show("still");
    const asked = this.#read();
    asked.then(() => settingsOf(this)).catch((error: unknown) => asked === this.#subject && this.#fail(messageOf(error)));
  }

  #read(): Promise<Subject> {
    if (!this.#subject) {
      const asked = subjectOf(this);
      asked.then(({ title }) => asked === this.#subject && this.#name(title), ignore);
      this.#subject = asked;
    }
    return this.#subject;
  }

  #name(title: string): void {
    this.#card.title = this.getAttribute("label") ?? title;
    if (this.#instance) this.#instance.frame.title = `Strobe: ${title}`;
  }

  #open(): Promise<Instance> {
    if (this.#opened) return this.#opened;
    this.#failed = false;
    this.#expectStart();
    if (!this.#instance) this.#card.show("loading");
    const opened: Promise<Instance> = this.#read().then(async (subject) => {
      if (opened !== this.#opened) return this.#opened ?? Promise.reject(new Error("The bench was stopped."));
      if (!this.isConnected) throw new Error("The element is not in a page.");
      const chosen = settingsOf(this);
      if (this.#instance?.home !== subject.home) {
        this.#instance?.close("The bench was changed.");
        const owner = { hear: (news: News) => this.#hear(news), stop: () => this.stop(), inSight: () => this.#inSight };
        this.#instance = new Instance(owner, subject.home, this.#card.box);
      }
      const instance = this.#instance;
      const at = this.time ? `${this.time}ns` : chosen.at;
      await instance
        .call("open", { ...chosen, ...subject.bench, copy: this.#copy, at, theme: this.#theme })
        .catch(({ message }: Error) => {
          throw new Error(subject.file && message.startsWith("line ") ? `${subject.file}, ${message}` : message);
        });
      return instance;
    });
    opened.then(
      () => opened === this.#opened && this.#arrive(),
      (error: unknown) => opened === this.#opened && this.#fail(messageOf(error)),
    );
    this.#opened = opened;
    return opened;
  }

  #arrive(): void {
    this.#card.show("live");
    this.#settle?.();
    this.#tell("ready", {});
  }

  #fail(message: string): void {
    if (this.#failed) return;
    this.#end(message);
    [this.#failed, this.#subject] = [true, undefined];
    this.#card.show("failed", message);
    this.#settle?.(new Error(message));
    this.#tell("error", { message });
  }

  #end(why: string): void {
    this.#instance?.close(why);
    this.#instance = this.#opened = undefined;
    if (this.playing) this.#hear({ event: "pause", detail: { ns: this.time } });
  }

  #hear({ event, detail }: News): void {
    if (event === "error") {
      this.#fail(detail.message);
      return;
    }
    if ("ns" in detail) this.time = detail.ns;
    if (event === "play" || event === "pause") this.playing = event === "play";
    if (event === "change") {
      this.#name(detail.title);
      this.#copy = detail.own ? detail.source : undefined;
    }
    this.#tell(event, detail);
  }

  #tell(event: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(`strobe-${event}`, { detail, bubbles: true, composed: true }));
  }

  async #call<K extends keyof Calls>(name: K, argument?: Parameters<Calls[K]>[0]): Promise<Awaited<ReturnType<Calls[K]>>> {
    return (await this.#open()).call(name, argument);
  }

  /** Resolves once the bench has been started and is laid out. */
  get ready(): Promise<void> {
    return this.#ready;
  }

  /** Does what pressing the picture does. It never rejects: `ready` and the error event tell of a failure. */
  start(): Promise<void> {
    return this.play().catch(ignore);
  }

  /** Goes back to the picture, and frees the simulator. The reader's edits and place are kept. */
  stop(): void {
    if (!this.#opened) return;
    this.#end("The bench was stopped.");
    this.#card.show("still");
  }

  play(): Promise<void> {
    return this.#call("play");
  }

  async pause(): Promise<void> {
    clearTimeout(this.#timer);
    if (this.#opened) await this.#call("pause");
  }

  /** Pauses at a time: nanoseconds, or a text such as "2.5ms". */
  seek(time: number | string): Promise<void> {
    return this.show({ at: typeof time === "number" ? `${time.toFixed(3)}ns` : time });
  }

  show(view: View): Promise<void> {
    return this.#call("show", view);
  }

  load(text: string): Promise<void> {
    return this.#call("load", text);
  }

  source(): Promise<string> {
    return this.#call("source");
  }

  runToEnd(): Promise<End> {
    return this.#call("runToEnd");
  }

  /** Finds a part, a port or a link in the host's viewport. */
  async where(name: string): Promise<Rect> {
    const rect = await this.#call("where", name);
    const { x = 0, y = 0 } = this.#instance?.frame.getBoundingClientRect() ?? {};
    return { ...rect, x: rect.x + x, y: rect.y + y };
  }
}
