// A session's earlier states, to look at and to go back to.

import { call, state } from "../app/core";
import { button, dialog, fill, h } from "../ui/dom";
import { toast, withErrorToast } from "../ui/toast";
import { sessionRequest } from "./api";
import { fork } from "./live";

interface Entry {
  seq: number;
  time: string;
  who: string;
  summary: string;
}

export async function showHistory(): Promise<void> {
  const history: Entry[] = await (await sessionRequest("GET", "/history")).json();
  const preview = h("pre", { className: "preview", tabIndex: 0 });
  const actions = h("div", { className: "buttons" });

  async function choose(entry: Entry, row: HTMLElement): Promise<void> {
    for (const other of rows) other.ariaCurrent = String(other === row);
    const source = await (await sessionRequest("GET", `/bench?at=${entry.seq}`)).text();
    if (row.ariaCurrent !== "true") return;
    const restore = (): void => {
      call({ do: "restore", text: source });
      box.close();
      toast("Restored for everyone. Undo takes it back.");
    };
    preview.textContent = source;
    fill(
      actions,
      state.session?.can_edit && button("Restore this state", withErrorToast(restore), { className: "primary" }),
      button("Fork a copy of it", () => fork(source)),
    );
  }

  const rows = history
    .sort((a, b) => b.seq - a.seq)
    .map((entry) => {
      const row: HTMLElement = h(
        "button",
        { type: "button", className: "item", onclick: withErrorToast(() => choose(entry, row)) },
        h("span", {}, entry.summary),
        h("span", { className: "meaning" }, [entry.who, new Date(entry.time).toLocaleString()].filter(Boolean).join(" · ")),
      );
      return row;
    });
  const box = dialog("History", h("div", { className: "history" }, h("div", { className: "scroll" }, ...rows), preview), actions);
  rows[0]?.click();
}
