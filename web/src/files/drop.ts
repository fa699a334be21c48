// Dropping a file on the page. Each kind of file is one entry, which says which files it takes and what it does.

import { call, passFile } from "../app/core";
import type { DropTarget } from "../app/types";
import { canvasPoint } from "../panels/stage";
import { messageOf } from "../ui/dom";
import { banner, clearBanner, toast } from "../ui/toast";

/** The most that a bench's files may be in all. */
const maxFileBytes = 32 << 20;

const headBytes = 64 << 10;
const nowhere: DropTarget = { part: "", type: "", settings: [] };

export interface Dropped {
  file: File;
  /** The start of the file. */
  head: Uint8Array;
  /** The part under the pointer. Its name is empty if there is none. */
  target: DropTarget;
}

export interface FileKind {
  takes(dropped: Dropped): boolean | Promise<boolean>;
  /** What it throws is shown as the reason why the file was not opened. */
  open(dropped: Dropped): Promise<void>;
}

const specialKinds: FileKind[] = [];
const generalKinds: FileKind[] = [];

/** Adds a kind of file. It is asked before the general kinds: a bench, a capture, and data to send. */
export function addFileKind(kind: FileKind): void {
  specialKinds.push(kind);
}

/** Adds a kind that is asked only if no special kind takes the file, in the order of these calls. */
export function addGeneralFileKind(kind: FileKind): void {
  generalKinds.push(kind);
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

/** Opens a file as the first kind that takes it. */
export async function openFile(file: File, target = nowhere): Promise<void> {
  try {
    const dropped = { file, target, head: new Uint8Array(await file.slice(0, headBytes).arrayBuffer()) };
    for (const kind of [...specialKinds, ...generalKinds]) {
      if (await kind.takes(dropped)) return await kind.open(dropped);
    }
  } catch (error) {
    banner(`${file.name} was not opened: ${messageOf(error)}`);
  }
}

async function onDrop(event: DragEvent): Promise<void> {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  event.stopPropagation();
  const target = call({ do: "dropTarget", point: canvasPoint(event) });
  await openFile(files[0] as File, target);
  if (files.length > 1) toast(`Only ${files[0]?.name} was taken. Drop one file at a time.`);
}

export function setUpDropping(): void {
  window.ondragover = (event: DragEvent): void => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  // In the capture phase, or an editor under the pointer would also take the file's text into the open bench.
  window.addEventListener("drop", onDrop, { capture: true });
}
