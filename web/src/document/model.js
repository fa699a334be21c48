// The model test. Two people do random things in several tabs, and type a new marker each time. At the end:
//
// - every marker is in a bench, a draft or a version that the page offers, unless its author deleted it;
// - a marker put where nobody else's edit can clash with it is in its session's bench itself, and not only in History.
//
// wasm/page/model_test.go runs this, with the server's URL, the first seed and the number of seeds.

import { ask, Browser, Refusal, Tab } from "./model-tab";

const [server, firstSeed, seeds] = process.argv.slice(2);
const steps = 80;
const maxTabs = 3;
const example = `# A bench to edit.
version: 1

parts:
  pc:
    type: pc
    script: |
      # First.
      pass
  printer: {type: printer} # Idle.
`;
const typo = "untill: 1s #";

function markersIn(text) {
  return text.match(/zq\d+qz/g) ?? [];
}

async function api(method, link, route, body) {
  const { searchParams, hash } = new URL(link);
  const path = ["api/sessions", searchParams.get("s"), route].filter(Boolean).join("/");
  const response = await fetch(server + path, {
    method,
    body,
    headers: hash ? { Authorization: `Bearer ${hash.slice(3)}` } : {},
  });
  if (!response.ok) throw new Refusal(await response.text());
  return response;
}

/** Lets the promises of the documents' storage run to their ends. */
function storageIdle() {
  return new Promise(setImmediate);
}

class Run {
  browsers = [new Browser(0), new Browser(1)];
  /** Each session's present links. */
  links = new Map();
  /** The author of each marker, until they delete it. */
  authors = new Map();
  /** The session whose bench must end up with a marker. */
  owed = new Map();
  /** Markers that were typed as YAML, and are owed once that is applied. */
  inYAML = new Set();
  markers = 0;
  log = [];

  constructor(seed) {
    this.state = seed;
  }

  /** A whole number below n, from the SplitMix32 generator. */
  random(n) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let z = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return ((z ^ (z >>> 15)) >>> 0) % n;
  }

  pick(list) {
    return list.length > 0 ? list[this.random(list.length)] : undefined;
  }

  /** Has a tab's user type a new marker. It counts once the page has taken it. */
  type(tab, enter, isOwed = false) {
    if (!tab.editable) return undefined;
    const marker = `zq${++this.markers}qz`;
    this.log.push(`    ${marker}`);
    enter(marker);
    this.authors.set(marker, tab.browser.person);
    if (isOwed && tab.session) this.owed.set(marker, tab.session);
    return marker;
  }

  /** Does something by which a person means to delete, and excuses what it takes from their screen. */
  deleting(tab, action) {
    const inBench = markersIn(tab.source);
    const inEditor = markersIn(tab.state.unapplied?.text ?? "");
    action();
    const gone = [...inBench.filter((m) => !tab.source.includes(m)), ...inEditor.filter((m) => !tab.yaml.includes(m))];
    for (const marker of gone) {
      this.owed.delete(marker);
      if (this.authors.get(marker) === tab.browser.person) this.authors.delete(marker);
    }
  }

  editYAML(tab, change) {
    return this.type(tab, (marker) => tab.opener.current.typeYAML(change(tab.yaml, marker)));
  }

  async settle() {
    for (let busy = true; busy; ) {
      const news = ask({ ask: "settle" });
      for (const tab of this.browsers.flatMap(({ tabs }) => tabs)) tab.receive(news[tab.id]);
      await storageIdle();
      busy = Object.values(news).some((sections) => Object.keys(sections).length > 0);
    }
  }

  setOffline(browser, down) {
    browser.offline = down;
    ask({ ask: "outage", person: browser.person, down });
  }

  noteLinks(links) {
    this.links.set(new URL(links.edit_url).searchParams.get("s"), links);
    return links.edit_url;
  }

  /** What a person may do, each with its weight. */
  actions = {
    typeInScript: [
      10,
      (tab) => {
        const script = this.pick(tab.state.scripts);
        if (!script) return;
        const lines = script.text.split("\n");
        const typeLine = (marker) => {
          lines.splice(this.random(lines.length), 0, `# ${marker}`);
          tab.call({ do: "script", part: script.part, text: lines.join("\n") });
        };
        this.type(tab, typeLine, script.part === "pc");
      },
    ],
    addPart: [4, (tab) => tab.call({ do: "add", type: this.pick(["mcu", "printer"]) })],
    deletePart: [
      3,
      (tab) => {
        const part = this.pick(tab.state.outline.flatMap(({ part }) => (part && part !== "pc" ? [part] : [])));
        tab.call({ do: "select", part });
        this.deleting(tab, () => tab.call({ do: "delete" }));
      },
    ],
    addNote: [
      3,
      (tab) => {
        tab.call({ do: "select" });
        this.type(tab, (text) => tab.call({ do: "note", text }), true);
      },
    ],
    setTitle: [2, (tab) => this.deleting(tab, () => this.type(tab, (text) => tab.call({ do: "set", name: "title", text })))],
    yamlComment: [3, (tab) => this.inYAML.add(this.editYAML(tab, (text, marker) => `# ${marker}\n${text}`))],
    yamlScript: [
      3,
      (tab) => {
        const first = "      # First.\n";
        if (tab.yaml.includes(first)) this.inYAML.add(this.editYAML(tab, (text, m) => text.replace(first, `$&      # ${m}\n`)));
      },
    ],
    yamlPart: [
      2,
      (tab) => {
        const add = (text, marker) => text.replace("parts:\n", `$&  mcu: {type: mcu, script: "# ${marker}\\n"}\n`);
        if (tab.yaml.includes("parts:\n") && !tab.yaml.includes("  mcu:")) this.editYAML(tab, add);
      },
    ],
    yamlTypo: [3, (tab) => this.editYAML(tab, (text, marker) => `${text}${typo} ${marker}\n`)],
    yamlMend: [4, (tab) => tab.editable && tab.opener.current.typeYAML(tab.yaml.replaceAll(typo, "#"))],
    yamlApply: [
      7,
      (tab) => {
        const { base = "", text = "" } = tab.state.unapplied ?? {};
        tab.opener.current.applyYAML();
        if (!tab.session || tab.state.unapplied) return;
        for (const marker of markersIn(text)) {
          if (!base.includes(marker) && this.inYAML.delete(marker)) this.owed.set(marker, tab.session);
        }
      },
    ],
    yamlRevert: [1, (tab) => this.deleting(tab, () => tab.opener.current.revertYAML())],
    pause: [
      3,
      (tab) => {
        for (const timer of [...tab.timers]) timer();
      },
    ],
    undo: [4, (tab) => this.deleting(tab, () => tab.call({ do: "undo" }))],
    redo: [2, (tab) => this.deleting(tab, () => tab.call({ do: "redo" }))],
    openExample: [1, (tab) => tab.go({ example })],
    openFile: [
      1,
      (tab) => {
        const ending = this.pick(["#", typo, "  mcu: {type: mcu, script: 'def'} #"]);
        this.type(tab, (marker) => tab.opener.openFile(`${example}${ending} ${marker}\n`));
      },
    ],
    openDraft: [
      2,
      async (tab) => {
        const drafts = (await tab.browser.store.drafts()).filter(({ deleted }) => !deleted);
        const draft = this.pick(drafts.sort((a, b) => a.title.localeCompare(b.title)));
        if (draft) await tab.go({ draft: draft.id });
      },
    ],
    deleteDraft: [1, (tab) => tab.opener.current.draft && tab.browser.store.setDeleted(tab.opener.current.draft, true)],
    share: [
      2,
      async (tab) => {
        if (tab.session || tab.browser.offline || this.links.size > 1) return;
        const entered = await tab.opener.share(async (source) => {
          await this.act(tab, this.pick(["typeInScript", "yamlComment", "addNote", "openExample"])); // The server is slow.
          return this.noteLinks(await (await api("POST", server, "", source)).json());
        });
        if (entered) tab.address = { link: tab.opener.current.keeping.session.link };
      },
    ],
    openEditLink: [7, (tab) => this.links.size && tab.go({ link: this.pick([...this.links.values()]).edit_url })],
    openViewLink: [2, (tab) => this.links.size && tab.go({ link: this.pick([...this.links.values()]).view_url })],
    replaceLinks: [
      1,
      async (tab) => {
        if (!tab.session || tab.browser.offline || this.random(3) > 0) return;
        const link = this.noteLinks(await (await api("POST", tab.address.link, "keys")).json());
        tab.opener.changeLink(tab.opener.current, link);
        tab.address = { link };
      },
    ],
    reload: [
      4,
      (tab) => {
        tab.close();
        return new Tab(tab.browser, tab.notes).go(tab.address);
      },
    ],
    duplicate: [3, (tab) => tab.browser.tabs.length < maxTabs && new Tab(tab.browser, tab.notes).go(tab.address)],
    close: [
      2,
      (tab) => {
        tab.close();
        return tab.browser.tabs.length > 0 || new Tab(tab.browser).go({ example });
      },
    ],
    outage: [3, (tab) => this.setOffline(tab.browser, !tab.browser.offline)],
    serverOutage: [
      2,
      (tab) => {
        const down = !tab.browser.offline;
        for (const browser of this.browsers) this.setOffline(browser, down);
      },
    ],
  };

  async act(tab, name) {
    const where = tab.session ? `session ${[...this.links.keys()].indexOf(tab.session)}` : "own bench";
    this.log.push(`person ${tab.browser.person}, tab ${tab.id}, ${where}: ${name}`);
    try {
      await this.actions[name][1](tab);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.log.push(`    refused: ${error.message}`);
    }
    await storageIdle();
  }

  async play() {
    const weighted = Object.entries(this.actions).flatMap(([name, [weight]]) => Array(weight).fill(name));
    for (const browser of this.browsers) await new Tab(browser).go({ example });
    for (let step = 0; step < steps; step++) {
      await this.act(this.pick(this.pick(this.browsers).tabs), step === 5 ? "share" : this.pick(weighted));
      if (this.random(3) > 0) continue;
      this.log.push("messages arrive");
      await this.settle();
    }
  }

  async visit(browser, link) {
    const tab = new Tab(browser);
    await tab.go({ link });
    await this.settle();
    tab.close();
  }

  /** Closes every tab, and then looks at all that the menus lead to. Returns what is wrong. */
  async judge() {
    for (const browser of this.browsers) {
      for (const tab of [...browser.tabs]) tab.close();
      this.setOffline(browser, false);
    }
    const offered = [];
    const dropped = [];
    for (const browser of this.browsers) {
      for (const { link } of await browser.store.sessions()) await this.visit(browser, link);
      for (const { edit_url } of this.links.values()) await this.visit(browser, edit_url);
      for (const { id, note } of await browser.store.drafts()) {
        const versions = await browser.store.versions(id);
        offered.push(JSON.stringify(versions));
        if (note === "with a dropped edit") dropped.push(JSON.stringify(versions));
      }
    }
    const wrong = [];
    for (const [session, { edit_url }] of this.links) {
      for (const { seq } of await (await api("GET", edit_url, "history")).json()) {
        offered.push(await (await api("GET", edit_url, `bench?at=${seq}`)).text());
      }
      const bench = await (await api("GET", edit_url, "bench")).text();
      for (const [marker, owing] of this.owed) {
        const kept = [bench, ...dropped].some((text) => text.includes(marker));
        if (owing === session && !kept) wrong.push(`${marker} is not in its session's bench:\n${bench}`);
      }
      for (const { person, store } of this.browsers) {
        if ((await store.unsent(session)).length > 0) wrong.push(`person ${person} still has unsent edits`);
      }
    }
    const found = new Set(markersIn(offered.join()));
    return [...wrong, ...[...this.authors.keys()].filter((marker) => !found.has(marker)).map((marker) => `${marker} is lost`)];
  }
}

const totals = { markers: 0, owed: 0 };
for (let seed = Number(firstSeed); seed < Number(firstSeed) + Number(seeds); seed++) {
  const run = new Run(seed);
  await run.play();
  const wrong = await run.judge();
  if (wrong.length > 0) ask({ ask: "fail", text: `seed ${seed}: ${wrong.join("\n")}\nafter\n${run.log.join("\n")}` });
  totals.markers += run.authors.size;
  totals.owed += run.owed.size;
}
ask({
  ask: "log",
  text: `${seeds} seeds: looked for ${totals.markers} markers, and for ${totals.owed} in their sessions' benches`,
});
