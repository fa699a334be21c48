// Saving a file from the page.

import { state } from "../app/core";
import { h } from "./dom";

/** Saves a file that is named after the bench. */
export function download(extension: string, parts: BlobPart[]): void {
  const words = state.document?.title.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  saveAs(`${(words?.join("-") ?? "bench").slice(0, 80)}.${extension}`, parts);
}

export function saveAs(name: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
