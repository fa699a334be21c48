// The page as the guest of another, inside a <strobe-bench>.

import type { Catalogue } from "./types";

export async function runGuest(_catalogue: Catalogue): Promise<void> {}

export function guestFailed(_error: unknown): void {}
