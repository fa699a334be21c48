// A compiled program that is dropped on the page or picked. It joins the open bench, and does not replace it.

import { passBenchFile } from "../files/drop";
import { clearBanner, toast } from "../ui/toast";
import { call, state } from "./core";

export async function isFirmware(file: File): Promise<boolean> {
  if (/\.(hex|ihex|ihx|elf)$/i.test(file.name)) return true;
  const start = await file.slice(0, 16).text();
  return start.startsWith("\x7fELF") || /^\s*:[0-9a-f]{10}/i.test(start);
}

export async function loadFirmware(file: File, part = ""): Promise<void> {
  await passBenchFile(file);
  const board = call({ do: "firmware", name: file.name, part });
  clearBanner(); // It may say why the last file was refused.
  const unwired = state.subject?.settings.some(({ table, value }) => table && value === "{}");
  toast(`${board} now runs ${file.name}.${unwired ? " Its Wiring tab joins its pins to the connector." : ""}`);
}
