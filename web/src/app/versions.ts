// The earlier versions of the open draft.

import type { Version } from "../document/rows";
import { fork } from "../session/live";
import { button } from "../ui/dom";
import { showStates } from "../ui/states-dialog";
import { toast, withErrorToast } from "../ui/toast";
import { joinRemarks, plural } from "../ui/words";
import { opener, store } from "./opened";

function textOf({ source, unapplied }: Version): string {
  return unapplied?.text ?? source;
}

function describe(version: Version): string {
  const lines = textOf(version).trimEnd().split("\n").length;
  return joinRemarks(version.title, plural(lines, "line"), version.unapplied && "YAML not applied");
}

export async function showVersions(draft: string): Promise<void> {
  const restore = (version: Version): void => {
    const changed = opener.current.restore(version);
    box.close();
    toast(changed ? "Restored. Undo takes it back." : "The bench is already in that state.");
  };
  const box = showStates(
    "Earlier versions",
    (await store.versions(draft)).map((version) => ({
      label: new Date(version.updated).toLocaleString(),
      note: describe(version),
      read: () => textOf(version),
      buttons: () => [
        button(
          "Restore this version",
          withErrorToast(() => restore(version)),
          { className: "primary" },
        ),
        button(
          "Open a copy of it",
          withErrorToast(() => fork(version)),
        ),
      ],
    })),
  );
}
