// localStorage and sessionStorage, which a browser may forbid.

/** Runs f, and returns undefined if the browser forbids storage or has no room. */
export function tryStorage<T>(f: () => T): T | undefined {
  try {
    return f();
  } catch {
    return undefined;
  }
}

/** The items of localStorage whose names have a prefix. There are none where storage is forbidden. */
export function storedItems(prefix: string): [name: string, value: string][] {
  return tryStorage(() => Object.entries<string>(localStorage).filter(([name]) => name.startsWith(prefix))) ?? [];
}
