// The Embed dialog.

export function showEmbedding(): void {}
