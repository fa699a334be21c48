// Ends one document and begins the next. Every way to open a bench goes through here.

import { DraftWriter } from "./draft-writer";
import { type Keeping, OpenDocument } from "./open-document";
import type { Content } from "./rows";
import { partsOfLink, recordToResume, SessionKeeper } from "./session-keeper";
import type { Surroundings } from "./surroundings";

export class Opener {
  /** Called when another document has been opened. */
  onOpen: (opened: OpenDocument) => void = () => {};

  readonly #page: Surroundings;
  #current: OpenDocument;
  /** Counts requests to open something, so that one that was slow gives way to a later one. */
  #turn = 0;
  /** Updates are put off while Go's state is not the current document's, or is being stored. */
  #held = false;
  #missedUpdate = false;

  constructor(page: Surroundings) {
    this.#page = page;
    this.#current = new OpenDocument(page);
  }

  get current(): OpenDocument {
    return this.#current;
  }

  /** To be called whenever Go has sent sections. */
  update(): void {
    this.#missedUpdate = true;
    if (this.#held) return;
    this.#held = true;
    try {
      while (this.#missedUpdate) {
        this.#missedUpdate = false;
        this.#current.update();
      }
    } finally {
      this.#held = false;
    }
  }

  onForeignWrite(draft: string): void {
    this.#current.onForeignWrite(draft);
    this.update();
  }

  /** Opens a bench that has an address of its own, such as an example. Its first edit makes a draft. */
  openUnsaved(source: string): void {
    this.#begin(() => {
      this.#show({ source });
      return { draft: new DraftWriter(this.#page, this.#current.content) };
    });
  }

  /** Opens content that has no address, and keeps it as a new draft. With `mustCompile`, a script's error refuses it. */
  openAsDraft(content: Omit<Content, "title">, mustCompile = false): void {
    const draft = new DraftWriter(this.#page);
    this.#begin(() => {
      this.#show(content, mustCompile);
      return { draft };
    });
    draft.endVersion();
  }

  /** Opens a file's text as a new draft. Text that is not a bench waits in the YAML editor, over an empty bench. */
  openFile(text: string): void {
    try {
      this.openAsDraft({ source: text });
    } catch {
      this.openAsDraft(this.#asUnappliedYAML(text));
    }
  }

  /** Resolves to false if something else has been opened meanwhile. */
  async openDraft(id: string): Promise<boolean> {
    const turn = ++this.#turn;
    const stored = await this.#page.store.readDraft(id);
    if (turn !== this.#turn) return false;
    if (!stored) throw new Error("That draft is not in this browser. To pass a bench on, use Share.");
    this.#begin(() => {
      try {
        this.#show(stored);
      } catch {
        this.#show(this.#asUnappliedYAML(stored.unapplied?.text ?? stored.source));
      }
      return { draft: new DraftWriter(this.#page, this.#current.content, id) };
    });
    return true;
  }

  /** Notes that Go has opened something that is not kept, such as a capture. */
  openedUnkept(): void {
    this.#begin(() => ({}));
  }

  /** Joins a session, with what this tab left unsent. Resolves to false if something else has been opened meanwhile. */
  async join(link: string): Promise<boolean> {
    const page = this.#page;
    const turn = ++this.#turn;
    const { session } = partsOfLink(link);
    const yamlDraft = page.recall(`yaml.${session}`) ?? "";
    // What cannot be read now stays stored.
    const record = await recordToResume(page, session).catch(() => undefined);
    const stored = await page.store.readDraft(yamlDraft).catch(() => undefined);
    const yaml = stored?.session === session ? stored : undefined; // Once it is edited as a draft, it is one for good.
    if (turn !== this.#turn) return false;
    this.#begin(() => {
      const restored = page.call({ do: "join", link, ...page.identity(), saved: record?.saved ?? "" });
      return {
        session: new SessionKeeper(page, link, restored ? record : undefined),
        draft: yaml ? new DraftWriter(page, yaml, yamlDraft) : new DraftWriter(page),
        resume: yaml?.unapplied,
      };
    });
    return true;
  }

  /**
   * Makes the open bench a session. create asks the server, and gives the edit link. What is edited while it does is
   * carried into the session. Resolves to false if something else has been opened meanwhile.
   */
  async share(create: (source: string) => Promise<string>): Promise<boolean> {
    const page = this.#page;
    const turn = this.#turn;
    const { source, title } = this.#current.content;
    const link = await create(source);
    const session = new SessionKeeper(page, link);
    session.list(title, true);
    if (turn !== this.#turn) return false;
    this.#begin(() => {
      page.call({ do: "join", link, ...page.identity(), saved: "", keep: true, shared: source });
      return { session, draft: new DraftWriter(page) };
    }, this.#current.halfTyped);
    return true;
  }

  /** Goes on in a document's session by a new edit link. Reports whether that document is still the open one. */
  changeLink(of: OpenDocument, link: string): boolean {
    const page = this.#page;
    const session = new SessionKeeper(page, link);
    if (of !== this.#current) {
      session.list("", true); // The link is shown nowhere else.
      return false;
    }
    this.#begin(() => {
      page.call({ do: "join", link, ...page.identity(), saved: page.state.session?.saved ?? "", keep: true });
      return { session, draft: of.keeping.draft };
    }, of.halfTyped);
    return true;
  }

  /** Stops storing while the simulator starts again, empty. The returned function puts the document back. */
  suspend(): () => Promise<unknown> | undefined {
    const { content, keeping } = this.#current;
    this.#current.end();
    this.#current = new OpenDocument(this.#page);
    return () => {
      if (keeping.session) return this.join(keeping.session.link);
      this.#begin(() => {
        this.#show({ ...content, source: content.source || this.#emptyBench() });
        return { draft: keeping.draft ?? new DraftWriter(this.#page, this.#current.content) };
      });
      return undefined;
    };
  }

  /** open has Go open a bench, and says where it is kept. If it throws, the current document goes on. */
  #begin(open: () => Keeping, halfTyped?: Map<string, string>): void {
    let keeping: Keeping;
    this.#held = true;
    try {
      keeping = open();
    } finally {
      this.#held = false;
    }
    this.#turn++;
    this.#current.end();
    this.#current = new OpenDocument(this.#page, keeping, halfTyped);
    this.update();
    this.onOpen(this.#current);
    this.#current.checkYAML();
  }

  #show({ source, unapplied }: Omit<Content, "title">, mustCompile = false): void {
    this.#page.call({ do: mustCompile ? "load" : "reopen", text: source });
    if (unapplied) this.#page.call({ do: "typeYAML", ...unapplied });
  }

  #asUnappliedYAML(text: string): Omit<Content, "title"> {
    const source = this.#emptyBench();
    return { source, unapplied: { base: source, text } };
  }

  #emptyBench(): string {
    return this.#page.call({ do: "catalogue" }).empty;
  }
}
