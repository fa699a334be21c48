// The one object for the bench that is open. Its draft, unapplied YAML, half-typed fields, timers and unsent edits all
// end with it. Go holds the bench itself and its undo, and opens them anew in the same step.

import type { Unapplied } from "../app/types";
import type { DraftWriter } from "./draft-writer";
import type { Content } from "./rows";
import type { SessionKeeper } from "./session-keeper";
import type { Surroundings } from "./surroundings";

/** The pause in typing after which YAML is applied, in milliseconds. */
const applyDelay = 900;

/** Where a document is kept. One with neither a draft nor a session is not: a capture, or an embed's bench. */
export interface Keeping {
  /** In a session, the draft holds only YAML that has not been applied. */
  draft?: DraftWriter;
  session?: SessionKeeper;
  /** YAML from before a reload, which goes back in the editor once the session can be edited. */
  resume?: Unapplied;
}

export class OpenDocument {
  /** What has been typed into forms and not yet entered, by field. */
  readonly halfTyped: Map<string, string>;
  /** Why the unapplied YAML was last refused. */
  yamlError: unknown;
  /** Called when yamlError has changed. */
  onYAMLError: () => void = () => {};

  readonly #page: Surroundings;
  readonly #keeping: Keeping;
  #cancelApply: () => void = () => {};
  #unapplied: Unapplied | undefined;
  #applying = false;

  constructor(page: Surroundings, keeping: Keeping = {}, halfTyped = new Map<string, string>()) {
    this.halfTyped = halfTyped;
    this.#page = page;
    this.#keeping = keeping;
  }

  /** The draft that this document is, if it is one. */
  get draft(): string | undefined {
    return this.#keeping.session ? undefined : this.#keeping.draft?.id;
  }

  get keeping(): Readonly<Keeping> {
    return this.#keeping;
  }

  get content(): Content {
    const { document, unapplied } = this.#page.state;
    return { title: document?.title ?? "", source: document?.source ?? "", unapplied: unapplied ?? undefined };
  }

  /** Reports whether another document is this one, or goes on from it, as a session does from the bench that was shared. */
  sharesFieldsWith(other: OpenDocument): boolean {
    return this.halfTyped === other.halfTyped;
  }

  end(): void {
    this.#cancelApply();
    this.#keeping.session?.end();
  }

  /** Stores whatever has changed. */
  update(): void {
    const { document, session } = this.#page.state;
    if (!document || document.captured) return;
    if (session?.can_edit && this.#keeping.resume) {
      this.#page.call({ do: "typeYAML", ...this.#keeping.resume });
      this.#keeping.resume = undefined;
      this.checkYAML();
    }
    const { content } = this;
    const yamlEnded = this.#unapplied !== undefined && !content.unapplied;
    this.#unapplied = content.unapplied;
    if (yamlEnded) {
      this.#cancelApply();
      this.#setYAMLError(undefined);
    }
    if (!this.#keeping.session) {
      this.#storeDraft(content, yamlEnded);
    } else if (session) {
      this.#keeping.session.update(session, content.title);
      this.#storeSessionYAML(this.#keeping.session.session, content, yamlEnded);
    }
  }

  #storeDraft(content: Content, yamlEnded: boolean): void {
    const { draft } = this.#keeping;
    if (yamlEnded && !this.#applying) draft?.endVersion();
    const wrote = draft?.write(content, content.unapplied && "YAML not applied");
    if (wrote && draft?.id) this.#page.showDraftAddress(draft.id);
  }

  #storeSessionYAML(session: string, content: Content, yamlEnded: boolean): void {
    const { draft } = this.#keeping;
    if (content.unapplied) {
      draft?.write({ ...content, session }, "YAML not applied to a session");
      this.#page.remember(`yaml.${session}`, draft?.id ?? "");
    } else if (yamlEnded && draft?.id) {
      const { store } = this.#page;
      const removed = this.#applying ? store.eraseDraft(draft.id) : store.setDeleted(draft.id, true);
      removed.catch(() => {}); // Then the draft stays, which loses nothing.
      draft.release(true);
      this.#page.remember(`yaml.${session}`, "");
    }
  }

  /** Two tabs never write to one draft: the one that falls behind goes on in a draft of its own. */
  onForeignWrite(id: string): void {
    const { draft, session } = this.#keeping;
    if (id === draft?.id) draft.release(session !== undefined);
  }

  /** Takes what the YAML editor now holds. */
  typeYAML(text: string): void {
    this.#cancelApply();
    this.#page.call({ do: "typeYAML", text });
    // In a session the others would see each half-made change, so the YAML waits for Apply.
    if (!this.#page.state.session) this.#cancelApply = this.#page.after(applyDelay, () => this.applyYAML());
  }

  /** Merges the unapplied YAML into the bench, or notes why it cannot be. */
  applyYAML(): void {
    this.#cancelApply();
    const { source, unapplied } = this.content;
    if (!unapplied || !this.checkYAML()) return;
    if (unapplied.base !== source) this.#keeping.draft?.endVersion();
    this.#applying = true;
    try {
      const clashes = this.#page.call({ do: "applyYAML" });
      const before = this.#page.state.session ? "History has" : "Earlier versions have";
      if (clashes.length > 0) {
        this.#page.warn(`Check ${clashes.join(", ")}: it also changed while you typed. ${before} the bench as it was.`);
      }
    } catch (error) {
      this.#setYAMLError(error);
    } finally {
      this.#applying = false;
    }
  }

  /** Reports whether the unapplied YAML is a bench, and notes why not. */
  checkYAML(): boolean {
    try {
      this.#page.call({ do: "checkYAML" });
      this.#setYAMLError(undefined);
      return true;
    } catch (error) {
      this.#setYAMLError(error);
      return false;
    }
  }

  revertYAML(): void {
    this.#page.call({ do: "revertYAML" });
  }

  /** Goes back to an earlier state, as an edit that can be undone. Reports whether that changed anything. */
  restore({ source, unapplied }: Pick<Content, "source" | "unapplied">): boolean {
    const before = this.content;
    this.#keeping.draft?.endVersion();
    this.#page.call({ do: "restore", text: source });
    if (unapplied) {
      this.revertYAML();
      this.#page.call({ do: "typeYAML", ...unapplied });
      this.checkYAML();
    }
    return this.content.source !== before.source || this.content.unapplied?.text !== before.unapplied?.text;
  }

  #setYAMLError(error: unknown): void {
    this.yamlError = error;
    this.onYAMLError();
  }
}
