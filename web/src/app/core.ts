// The page's only connection to Go: the page sends commands, and Go sends back sections of state.

import { compileModule } from "../embed/module";
import { element } from "../ui/dom";
import { toast } from "../ui/toast";
import type { Command, Commands, Engine, Problem, RunResult, Sections } from "./types";

/** A command that Go refused. */
export class Refusal extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.line ? `line ${problem.line}, column ${problem.column}: ${problem.message}` : problem.message);
    this.problem = problem;
  }
}

/** Whether the page is inside a <strobe-bench>. */
export const guest = new URLSearchParams(location.search).has("embed") && window.parent !== window;

/** The latest of each section. */
export const state: Partial<Sections> = {};

/** The name of the selected part or link, or "" if the bench itself is selected. */
export function selectedName(): string {
  return state.subject?.part ?? state.subject?.link ?? "";
}

const listeners = new Map<keyof Sections, (() => void)[]>();
let engine: Engine | undefined;
let module: Promise<WebAssembly.Module> | undefined;

/** Calls back whenever a section has changed. */
export function on<K extends keyof Sections>(name: K, listener: (value: Sections[K]) => void): void {
  listeners.set(name, [...(listeners.get(name) ?? []), () => listener(state[name] as Sections[K])]);
}

function receive(sections: Partial<Sections>): void {
  Object.assign(state, sections);
  for (const name of Object.keys(sections) as (keyof Sections)[]) {
    for (const listener of listeners.get(name) ?? []) listener();
  }
}

/** Gives the listeners every section, including those that came before they were listening. */
export function notifyAllListeners(): void {
  receive({ ...state });
}

/** Runs a command and returns its result, or throws a Refusal. */
export function call<Name extends keyof Commands>(command: { do: Name } & Commands[Name]["request"]): Commands[Name]["result"] {
  if (!engine) throw new Refusal({ message: "the simulator is still loading" });
  const reply: { result: Commands[Name]["result"]; problem?: Problem; update?: Partial<Sections> } = JSON.parse(
    engine.call(JSON.stringify(command)),
  );
  if (command.do !== "where") engine.wake();
  receive(reply.update ?? {});
  if (reply.problem) throw new Refusal(reply.problem);
  return reply.result;
}

/** Runs a command for the user, who is told if it is refused. */
export function send(command: Command): boolean {
  if (!engine) return false;
  try {
    call(command);
    return true;
  } catch (error) {
    toast(error);
    return false;
  }
}

/** Lets the browser handle input. A message is used because a timer is slowed in a hidden tab. */
export function yieldToBrowser(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => resolve();
    port2.postMessage(0);
  });
}

const pictureWaiters: (() => void)[] = [];
/** How long to wait for a picture, in milliseconds. None comes while painting is suspended. */
const longestPictureWait = 250;

/** Resolves once the canvas has been painted again. */
export function nextPicture(): Promise<void> {
  return new Promise((resolve) => {
    pictureWaiters.push(resolve);
    setTimeout(resolve, longestPictureWait);
  });
}

/** How many slices of a run go between two updates of the clock and the panels. */
const slicesPerRefresh = 5;

/** Runs the bench to its end. Painting is suspended meanwhile, since it would only slow the engine. */
export async function runToEnd(): Promise<RunResult> {
  const reason = {};
  suspendPainting(reason, true);
  try {
    for (let slices = 1; ; slices++) {
      const end = call({ do: "finish" });
      if (end || slices % slicesPerRefresh === 0) call({ do: "refresh" });
      if (end) return end;
      await yieldToBrowser();
    }
  } finally {
    suspendPainting(reason, false);
  }
}

const panels = new Set<string>();

/** Says whether a panel is in view. Go keeps only those up to date. */
export function showPanel(name: string, shown: boolean): void {
  if (shown === panels.has(name)) return;
  if (shown) panels.add(name);
  else panels.delete(name);
  sendVisiblePanels();
}

/** Tells a new instance of the module which panels are in view. */
export function sendVisiblePanels(): void {
  send({ do: "showPanels", names: [...panels] });
}

/** Gives Go the bytes that the next command reads, without copying them through JSON. */
export function passFile(file: Uint8Array): void {
  engine?.passFile(file);
}

const suspendReasons = new Set<unknown>();

/** Adds or removes a reason to suspend painting. No frame is painted while any reason is left. */
export function suspendPainting(reason: unknown, suspended: boolean): void {
  if (suspended) suspendReasons.add(reason);
  else suspendReasons.delete(reason);
  engine?.suspendPainting(suspendReasons.size > 0);
}

/**
 * Starts the module in its frame, anew if need be. onStop is called if the module ends after starting: with the cause, or
 * with none if the browser has only taken its WebGL context away.
 */
export function boot(onNoWebGL: () => void, onStop: (why?: string) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    engine = undefined;
    let hasStopped = false;
    module ??= compileModule();
    module.catch(() => {}); // The frame reports a failure, once it has loaded.
    window.strobePage = {
      module,
      started(started: Engine): void {
        engine = started;
        resolve();
      },
      update(sections: string): void {
        if (hasStopped) return;
        receive(JSON.parse(sections));
        for (const waiter of pictureWaiters.splice(0)) waiter();
      },
      onNoWebGL,
      stopped(why?: string): void {
        if (hasStopped) return;
        hasStopped = true;
        if (engine) onStop(why);
        else reject(new Error(`The simulator could not be loaded: ${why}`));
      },
    };
    element<HTMLIFrameElement>("canvas").contentWindow?.location.replace(new URL("canvas.html", location.href));
  });
}
