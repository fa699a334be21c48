// <strobe-bench>: a bench in another site's page. The element shows a still picture until it is started.

import type { Rect, RunResult, View } from "../app/types";
import { messageOf } from "../ui/dom";
import { type BenchSource, benchSourceOf, dockHeight, flag, home, panelsOf, settingsOf } from "./attributes";
import { Card } from "./card";
import { Instance } from "./instance";
import type { Calls, FrameEvent, Theme } from "./protocol";
import { schemeAround, watchScheme } from "./scheme";

/** How long an autoplay embed must be in sight, in milliseconds, so that scrolling past starts nothing. */
const autoplayDelay = 400;

const styleAttributes = ["theme", "height", "poster", "poster-light", "label"];
const sourceAttributes = ["example", "src", "session"];
const settingAttributes = ["panels", "signals", "at", "from", "to", "select", "inside", "speed", "loop", "editable"];

function ignore(): void {}

/** Heights in pixels, as styles/guest.css lays the page out. */
const heights = { header: 46, narration: 50, dockBar: 38 };

/** The CSS height that holds an element's panels. */
function fittedHeight(element: HTMLElement): string {
  const panels = panelsOf(element);
  const bench = panels.includes("bench") ? "clamp(210px, 44cqw, 400px)" : "0px";
  const narration = panels.includes("narration") ? heights.narration : 0;
  const dock = dockHeight(element);
  const dockAndBar = dock > 0 ? dock + heights.dockBar : 0;
  return `calc(${bench} + ${heights.header + narration + dockAndBar}px)`;
}

export class StrobeBench extends HTMLElement {
  static readonly observedAttributes = [...styleAttributes, ...sourceAttributes, ...settingAttributes];
  static readonly #connected = new Set<StrobeBench>();

  static {
    watchScheme(() => {
      for (const bench of StrobeBench.#connected) bench.#applyStyle();
    });
  }

  /** The playhead, in nanoseconds. */
  time = 0;
  playing = false;

  readonly #card = new Card(this.attachShadow({ mode: "open" }));
  readonly #visibility = new IntersectionObserver((entries) => this.#onVisibility(entries.at(-1)?.isIntersecting ?? false));
  #visible = false;
  #timer = 0;
  #theme: Theme = "light";
  #source?: Promise<BenchSource>;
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
    this.#card.button.onclick = this.#card.retry.onclick = async (): Promise<void> => {
      const opened = this.#open();
      const buttonHasFocus = (): boolean => this.shadowRoot?.activeElement === this.#card.button;
      void this.start();
      // The button is about to go. Whoever is still on it goes on to the controls.
      if ((await opened.catch(ignore)) && buttonHasFocus()) this.#instance?.frame.focus({ preventScroll: true });
    };
  }

  /** Makes `ready` a new promise, unless it is still pending. */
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
    this.#visibility.observe(this);
    this.#applyStyle();
  }

  disconnectedCallback(): void {
    StrobeBench.#connected.delete(this);
    this.#visibility.disconnect();
    this.#onVisibility(false);
    this.stop();
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (before === now || !StrobeBench.#connected.has(this)) return;
    this.#applyStyle();
    if (styleAttributes.includes(name)) return;
    if (sourceAttributes.includes(name)) this.#source = this.#copy = undefined;
    const running = this.#opened;
    const playing = this.playing;
    this.#opened = undefined;
    this.#failed = false;
    this.time = 0;
    this.#expectStart();
    if (running) (playing ? this.play() : this.#open()).catch(ignore);
    else this.#preview();
  }

  #applyStyle(): void {
    const chosen = this.getAttribute("theme")?.toLowerCase();
    const theme = chosen === "light" || chosen === "dark" ? chosen : schemeAround(this);
    if (theme !== this.#theme) this.#instance?.call("theme", theme).catch(ignore);
    this.#theme = theme;

    const light = theme === "light";
    const example = encodeURIComponent(this.getAttribute("example")?.trim().toLowerCase() ?? "");
    const poster = (light && this.getAttribute("poster-light")) || this.getAttribute("poster");
    const height = this.getAttribute("height")?.replace(/^\s*[\d.]+$/, "$&px");
    const examplePoster = example && `${home}posters/${example}${light ? "-light" : ""}.svg`;
    this.#card.setStyle(light, height || fittedHeight(this), poster || examplePoster);
  }

  #onVisibility(visible: boolean): void {
    this.#visible = visible;
    clearTimeout(this.#timer);
    if (!visible || this.#opened || this.#failed) return;
    this.#preview();
    if (flag(this, "autoplay") && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
      this.#timer = window.setTimeout(() => this.#opened || this.start(), autoplayDelay);
    }
  }

  /** Finds the title, and any error that shows without the simulator. */
  #preview(): void {
    this.#card.show("still");
    const asked = this.#read();
    asked.then(() => settingsOf(this)).catch((error: unknown) => asked === this.#source && this.#fail(messageOf(error)));
  }

  #read(): Promise<BenchSource> {
    if (!this.#source) {
      const asked = benchSourceOf(this);
      asked.then(({ title }) => asked === this.#source && this.#setTitle(title), ignore);
      this.#source = asked;
    }
    return this.#source;
  }

  #setTitle(title: string): void {
    this.#card.title = this.getAttribute("label") ?? title;
    if (this.#instance) this.#instance.frame.title = `Strobe: ${title}`;
  }

  #open(): Promise<Instance> {
    if (this.#opened) return this.#opened;
    this.#failed = false;
    this.#expectStart();
    if (!this.#instance) this.#card.show("loading");
    const opened: Promise<Instance> = this.#read().then(async (source) => {
      if (opened !== this.#opened) return this.#opened ?? Promise.reject(new Error("The bench was stopped."));
      if (!this.isConnected) throw new Error("The element is not in a page.");
      const chosen = settingsOf(this);
      if (this.#instance?.home !== source.home) {
        this.#instance?.close("The bench was changed.");
        const owner = {
          onEvent: (event: FrameEvent) => this.#onFrameEvent(event),
          stop: () => this.stop(),
          visible: () => this.#visible,
        };
        this.#instance = new Instance(owner, source.home, this.#card.box);
      }
      const instance = this.#instance;
      const at = this.time ? `${this.time}ns` : chosen.at;
      await instance
        .call("open", { ...chosen, ...source.bench, copy: this.#copy, at, theme: this.#theme })
        .catch(({ message }: Error) => {
          throw new Error(source.file && message.startsWith("line ") ? `${source.file}, ${message}` : message);
        });
      return instance;
    });
    opened.then(
      () => opened === this.#opened && this.#onOpened(),
      (error: unknown) => opened === this.#opened && this.#fail(messageOf(error)),
    );
    this.#opened = opened;
    return opened;
  }

  #onOpened(): void {
    this.#card.show("live");
    this.#settle?.();
    this.#emit("ready", {});
  }

  #fail(message: string): void {
    if (this.#failed) return;
    this.#end(message);
    this.#failed = true;
    this.#source = undefined;
    this.#card.show("failed", message);
    this.#settle?.(new Error(message));
    this.#emit("error", { message });
  }

  #end(why: string): void {
    this.#instance?.close(why);
    this.#instance = this.#opened = undefined;
    if (this.playing) this.#onFrameEvent({ event: "pause", detail: { ns: this.time } });
  }

  #onFrameEvent({ event, detail }: FrameEvent): void {
    if (event === "error") {
      this.#fail(detail.message);
      return;
    }
    if ("ns" in detail) this.time = detail.ns;
    if (event === "play" || event === "pause") this.playing = event === "play";
    if (event === "change") {
      this.#setTitle(detail.title);
      this.#copy = detail.own ? detail.source : undefined;
    }
    this.#emit(event, detail);
  }

  #emit(event: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(`strobe-${event}`, { detail, bubbles: true, composed: true }));
  }

  async #call<K extends keyof Calls>(name: K, argument?: Parameters<Calls[K]>[0]): Promise<Awaited<ReturnType<Calls[K]>>> {
    return (await this.#open()).call(name, argument);
  }

  /** Resolves once the bench has been started and is laid out. */
  get ready(): Promise<void> {
    return this.#ready;
  }

  /** Does what pressing the picture does. The promise never rejects: `ready` and the error event report a failure. */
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
    return this.show({ at: time });
  }

  /** A time that is a number is in nanoseconds. */
  show(view: { [Key in keyof View]: string | number }): Promise<void> {
    const inWords = Object.entries(view ?? {}).map(([key, value]) => {
      const isTime = typeof value === "number" && !["select", "signals", "inside"].includes(key);
      return [key, isTime ? `${value.toFixed(3)}ns` : String(value ?? "")];
    });
    return this.#call("show", Object.fromEntries(inWords));
  }

  load(text: string): Promise<void> {
    return this.#call("load", text);
  }

  source(): Promise<string> {
    return this.#call("source");
  }

  runToEnd(): Promise<RunResult> {
    return this.#call("runToEnd");
  }

  /** Finds a part, a port or a link in the host's viewport. */
  async where(name: string): Promise<Rect> {
    const rect = await this.#call("where", name);
    const { x = 0, y = 0 } = this.#instance?.frame.getBoundingClientRect() ?? {};
    return { ...rect, x: rect.x + x, y: rect.y + y };
  }
}
