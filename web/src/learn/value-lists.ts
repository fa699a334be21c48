// Suggests which of a parameter's values to run, written as --vary takes them.

/** Lists up to `most` values, evenly spread from the first to the last. */
export function spread(all: string[], most: number): string {
  if (all.length <= most) return all.join(", ");
  return Array.from({ length: most }, (_, i) => all[Math.round((i * (all.length - 1)) / (most - 1))]).join(", ");
}

/** Reads values as whole numbers that rise in equal steps and share a unit, if they are. */
function asSeries(all: string[]): { step: number; unit: string } | undefined {
  const [, digits, unit = ""] = /^(\d+)([a-zµ]*)$/i.exec(all[0] ?? "") ?? [];
  const first = Number(digits);
  const step = Number.parseInt(all[1] ?? "", 10) - first;
  const isSeries = step > 0 && all.every((value, i) => value === `${first + i * step}${unit}`);
  return isSeries ? { step, unit } : undefined;
}

/** Like spread, but writes a series of whole numbers as a range, such as 2..16:2, which is far shorter. */
export function spreadAsRange(all: string[], most: number): string {
  const shortestRange = 4;
  const series = all.length >= shortestRange ? asSeries(all) : undefined;
  if (!series) return spread(all, most);
  const last = all.length - 1;
  const stride = Math.ceil(last / (most - 1));
  const lastInRange = last - (last % stride);
  const step = series.step * stride;
  const range = `${all[0]}..${all[lastInRange]}${step === 1 ? "" : `:${step}${series.unit}`}`;
  return lastInRange === last ? range : `${range}, ${all[last]}`;
}
