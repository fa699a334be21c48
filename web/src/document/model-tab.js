// A tab of the model test: the page's own document code, joined to a real App in the Go test that runs it.

import { readSync, writeSync } from "node:fs";
import { MemoryDatabase } from "./memory-database";
import { Opener } from "./opener";
import { Store } from "./store";

const buffer = Buffer.alloc(1 << 20);

/** Asks the Go test, and waits for its line of answer. */
export function ask(question) {
  writeSync(1, `${JSON.stringify(question)}\n`);
  let size = 0;
  while (buffer[size - 1] !== 10) {
    const read = readSync(0, buffer, size, buffer.length - size);
    if (read === 0) throw new Error("the Go test has ended");
    size += read;
  }
  return JSON.parse(buffer.toString("utf8", 0, size));
}

/** A command that Go refused, which a user would see as a message. */
export class Refusal extends Error {}

/** One person's browser. */
export class Browser {
  store = new Store(new MemoryDatabase());
  tabs = [];
  offline = false;

  constructor(person) {
    this.person = person;
  }
}

let serial = 0;

export class Tab {
  id = ++serial;
  state = {};
  timers = new Set();
  closed = false;

  /** notes is what sessionStorage holds. */
  constructor(browser, notes = new Map()) {
    this.browser = browser;
    this.notes = new Map(notes);
    browser.tabs.push(this);
    ask({ ask: "open", tab: this.id, person: browser.person });
    this.opener = new Opener({
      store: browser.store,
      state: this.state,
      call: (request) => this.call(request),
      identity: () => ({ name: `Person ${browser.person}`, build: "" }),
      recall: (name) => this.notes.get(name),
      remember: (name, value) => this.notes.set(name, value),
      showDraftAddress: (draft) => {
        this.address = { draft };
      },
      announceWrite: (draft) => {
        const others = browser.tabs.filter((tab) => tab !== this);
        for (const tab of others) queueMicrotask(() => tab.closed || tab.opener.onForeignWrite(draft));
      },
      after: (_, callback) => {
        this.timers.add(callback);
        return () => this.timers.delete(callback);
      },
      warn() {},
    });
  }

  call(request) {
    if (this.closed) throw new Refusal("the tab is closed");
    const { result, problem, update } = ask({ ask: "call", tab: this.id, request });
    this.receive(update);
    if (problem) throw new Refusal(problem.message);
    return result;
  }

  receive(sections) {
    Object.assign(this.state, sections);
    if (Object.keys(sections).length > 0) this.opener.update();
  }

  /** An address is a draft, a session's link, or the text of an example. */
  async go(address) {
    this.address = address;
    if (address.draft) await this.opener.openDraft(address.draft).catch(() => this.go({ example: "version: 1\n" }));
    else if (address.link) await this.opener.join(address.link);
    else this.opener.openUnsaved(address.example);
  }

  /** Ends the tab with no warning, as a crash would. */
  close() {
    this.closed = true;
    this.browser.tabs.splice(this.browser.tabs.indexOf(this), 1);
    ask({ ask: "close", tab: this.id });
  }

  get source() {
    return this.state.document.source;
  }

  /** What the YAML tab shows. */
  get yaml() {
    return this.state.unapplied?.text ?? this.source;
  }

  /** The session that the tab is in, if any. */
  get session() {
    return this.opener.current.keeping.session?.session;
  }

  get editable() {
    return !this.state.session || this.state.session.can_edit;
  }
}
