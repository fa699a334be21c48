// A session's earlier states, to look at and to go back to.

import { state } from "../app/core";
import { opener } from "../app/opened";
import { button } from "../ui/dom";
import { showStates } from "../ui/states-dialog";
import { toast, withErrorToast } from "../ui/toast";
import { joinRemarks } from "../ui/words";
import { sessionRequest } from "./api";
import { fork, sessionReaches } from "./live";

interface Entry {
  seq: number;
  time: string;
  who: string;
  summary: string;
}

/** Says that everyone has the state only once the server has stored it. */
async function restore(source: string): Promise<void> {
  const refusals = state.session?.refusals;
  if (!opener.current.restore({ source })) return toast("The bench is already in that state.");
  const session = await sessionReaches(({ status, pending }) => status !== "live" || pending === 0);
  if (!session || session.refusals !== refusals) return;
  if (session.pending === 0) toast("Restored for everyone. Undo takes it back.");
  else toast("Restored in this tab only. It is sent once the server can be reached.");
}

export async function showHistory(): Promise<void> {
  const history: Entry[] = await (await sessionRequest("GET", "/history")).json();
  const restoreButton = (source: string): HTMLElement => {
    const onclick = withErrorToast(() => {
      box.close();
      return restore(source);
    });
    return button("Restore this state", onclick, { className: "primary" });
  };
  const box = showStates(
    "History",
    history
      .sort((a, b) => b.seq - a.seq)
      .map(({ seq, time, who, summary }) => ({
        label: summary,
        note: joinRemarks(who, new Date(time).toLocaleString()),
        read: async () => (await sessionRequest("GET", `/bench?at=${seq}`)).text(),
        buttons: (source) => [
          state.session?.can_edit && restoreButton(source),
          button("Fork a copy of it", () => fork({ source })),
        ],
      })),
  );
}
