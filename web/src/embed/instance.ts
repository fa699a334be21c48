// One running simulator: its frame, and the message port to it. Only a few exist at once.

import { type Calls, type FrameEvent, type Greeting, type Message, maxInstances } from "./protocol";

/** How long a frame that has loaded may stay silent, in milliseconds. */
const greetingTimeout = 15_000;

/** What an instance needs of the element that shows it. */
export interface Owner {
  onEvent(event: FrameEvent): void;
  /** Gives the instance up. */
  stop(): void;
  visible(): boolean;
}

/** The running instances, least recently used first. */
const instances = new Set<Instance>();
let queue: Promise<unknown> = Promise.resolve();
let onIdle: () => void = () => {};

async function makeRoom(): Promise<void> {
  while (instances.size >= maxInstances) {
    const idle = [...instances].filter((instance) => instance.idle);
    const spare = idle.find(({ owner }) => !owner.visible()) ?? idle[0];
    if (spare) spare.owner.stop();
    else await new Promise<void>((resolve) => (onIdle = resolve));
  }
}

export class Instance {
  readonly frame = document.createElement("iframe");
  readonly owner: Owner;
  readonly home: string;
  readonly #port: Promise<MessagePort>;
  readonly #ending = new AbortController();
  readonly #waiting = new Map<number, (message: { result?: unknown; error?: string }) => void>();
  #serial = 0;

  /** Starts the page that is served from home, in a frame within parent. */
  constructor(owner: Owner, home: string, parent: HTMLElement) {
    this.owner = owner;
    this.home = home;
    // One at a time, so that each finds the module in the frame before it.
    this.#port = queue.then(async () => {
      this.#ending.signal.throwIfAborted();
      await makeRoom();
      this.#ending.signal.throwIfAborted();
      return this.#boot(parent);
    });
    queue = this.#port.catch(() => {});
  }

  get idle(): boolean {
    return this.#waiting.size === 0;
  }

  #boot(parent: HTMLElement): Promise<MessagePort> {
    const { frame, home } = this;
    const { origin } = new URL(home);
    const { signal } = this.#ending;
    frame.src = `${home}index.html?embed${[...instances].some((other) => other.home === home) ? "=peers" : ""}`;
    instances.add(this);
    parent.append(frame);
    return new Promise((resolve, reject) => {
      let greeted = false;
      signal.onabort = () => reject(signal.reason);
      frame.onload = () =>
        setTimeout(() => greeted || reject(new Error(`Strobe could not be loaded from ${home}`)), greetingTimeout);
      const greet = ({ source, origin: sender, data }: MessageEvent<Greeting | undefined>): void => {
        if (source !== frame.contentWindow || sender !== origin) return;
        greeted = true;
        if (data?.strobe === "failed") {
          reject(new Error(data.why));
          this.owner.onEvent({ event: "error", detail: { message: String(data.why) } });
        } else if (data?.strobe === "hello") {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = ({ data: message }: MessageEvent<Message>): void => this.#receive(message);
          frame.contentWindow?.postMessage("strobe", origin, [port2]);
          resolve(port1);
        }
      };
      window.addEventListener("message", greet, { signal });
    });
  }

  #receive(message: Message): void {
    if (!instances.delete(this)) return;
    instances.add(this);
    if ("event" in message) this.owner.onEvent(message);
    else this.#waiting.get(message.id)?.(message);
  }

  call<K extends keyof Calls>(name: K, argument?: Parameters<Calls[K]>[0]): Promise<Awaited<ReturnType<Calls[K]>>> {
    const id = this.#serial++;
    return new Promise((resolve, reject) => {
      const settle = ({ result, error }: { result?: unknown; error?: string }): void => {
        this.#waiting.delete(id);
        if (error === undefined) resolve(result as Awaited<ReturnType<Calls[K]>>);
        else reject(new Error(error));
        setTimeout(() => onIdle()); // After whatever call follows from this one.
      };
      this.#waiting.set(id, settle);
      this.#port
        .then((port) => port.postMessage({ id, name, argument }))
        .catch(({ message }: Error) => settle({ error: message }));
    });
  }

  close(why: string): void {
    instances.delete(this);
    this.frame.remove();
    this.#ending.abort(new Error(why));
    for (const settle of this.#waiting.values()) settle({ error: why });
    onIdle();
  }
}
