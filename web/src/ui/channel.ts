/** A channel to this site's other tabs and frames. A browser may refuse one, as in a frame that may not store anything. */
export function openChannel(name: string): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel(name);
  } catch {
    return undefined;
  }
}
