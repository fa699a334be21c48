// Numbers and lists in the page's sentences.

/** Writes a whole number with commas between its thousands. */
export function withCommas(n: number): string {
  return n.toLocaleString("en");
}

/** Writes "1 byte" or "2,048 bytes". */
export function plural(n: number, noun: string): string {
  return `${withCommas(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/** Joins the remarks that apply, with a dot between them. */
export function joinRemarks(...remarks: (string | false | undefined)[]): string {
  return remarks.filter(Boolean).join(" · ");
}
