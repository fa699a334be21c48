// Dropping a file on the page. app/open-file.ts decides what kind of file it is.

import { maxFileBytes } from "../app/bench-size";
import { call, passFile } from "../app/core";
import type { DropTarget } from "../app/types";
import { canvasPoint } from "../panels/stage";
import { clearBanner, toast } from "../ui/toast";

export const noTarget: DropTarget = { part: "", type: "", settings: [] };

export interface Dropped {
  file: File;
  /** The start of the file. */
  head: Uint8Array;
  /** The part under the pointer. Its name is empty if there is none. */
  target: DropTarget;
}

/** Gives Go a file that the next command will add to the bench, unless it is too large. */
export async function passBenchFile(file: File): Promise<void> {
  if (file.size > maxFileBytes) throw new Error("it is over the 32 MiB that a bench's files may be");
  passFile(new Uint8Array(await file.arrayBuffer()));
}

/**
 * Adds a dropped file to the bench, as one edit, and runs the bench from its start. With a `setting`, such as "firmware",
 * the file goes to the part under the pointer, or else to the first that has the setting. Without one it is sent.
 */
export async function addToBench({ file, target }: Dropped, options: { setting?: string; dropTour?: boolean }): Promise<void> {
  await passBenchFile(file);
  const outcome = call({ do: "addFile", name: file.name, part: target.part, ...options });
  clearBanner();
  toast(outcome);
}

type OpenFile = (file: File, target: DropTarget) => Promise<void>;

async function onDrop(event: DragEvent, openFile: OpenFile): Promise<void> {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  event.stopPropagation();
  const target = call({ do: "dropTarget", point: canvasPoint(event) });
  await openFile(files[0] as File, target);
  if (files.length > 1) toast(`Only ${files[0]?.name} was taken. Drop one file at a time.`);
}

export function setUpDropping(openFile: OpenFile): void {
  window.ondragover = (event: DragEvent): void => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  // In the capture phase, or an editor under the pointer would also take the file's text into the open bench.
  window.addEventListener("drop", (event) => onDrop(event, openFile), { capture: true });
}
