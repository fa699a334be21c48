// The Export dialog.

export function showFigures(): void {}
