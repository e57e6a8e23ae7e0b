// Numbers and one-line histograms for the tables of `run` and `fit`.

export interface Bars {
  /** Of equal bins. */
  readonly counts: readonly number[];
  readonly from: number;
  readonly width: number;
  /** Whether the values are whole numbers, with the edges halfway between them. */
  readonly isWhole: boolean;
}

const LEVELS = '▁▂▃▄▅▆▇█';
const MOST_BARS = 20;
/** The share that is left out at each end, or a far tail would put nearly everything in one bar. */
const TAIL = 0.002;

const magnitude = (x: number): number => Math.floor(Math.log10(Math.abs(x)));

/** To the place of the first digit of `error`, with three digits at least. A whole number stays whole. */
export function figure(value: number, error = 0, fewest = 3): string {
  if (Number.isNaN(value)) return '-';
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const wanted = error > 0 && error < Infinity ? magnitude(value) - magnitude(error) + 1 : 6;
  const text = value.toPrecision(Math.max(fewest, Math.min(15, wanted)));
  return text.includes('e+') && Math.abs(value) < 1e15 ? String(Number(text)) : text;
}

export const errorFigure = (error: number): string => figure(error, error, 2);

export const percent = (p: number): string => `${Number((100 * p).toPrecision(12))}%`;

/** Three cells: the lower end, the bars and the upper end. */
export function sparkline({ counts, from, width, isWhole }: Bars): string[] {
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total === 0) return ['', '', ''];
  const inTail = (own: readonly number[]): number => {
    let sum = 0;
    return own.findIndex((count) => {
      sum += count;
      return sum > TAIL * total;
    });
  };
  const [start, end] = [inTail(counts), counts.length - inTail([...counts].reverse())];
  const merged = Math.ceil((end - start) / MOST_BARS);
  const bars = Array.from({ length: Math.ceil((end - start) / merged) }, (_, i) =>
    counts.slice(start + i * merged, start + (i + 1) * merged).reduce((sum, count) => sum + count, 0),
  );
  const tallest = Math.max(...bars);
  const inset = isWhole ? 0.5 : 0;
  const label = (bin: number, shift: number): string => figure(from + bin * width + shift, merged * width, 2);
  return [
    label(start, inset),
    bars.map((count) => LEVELS[Math.ceil((LEVELS.length * count) / tallest) - 1] ?? ' ').join(''),
    label(start + bars.length * merged, -inset),
  ];
}

export function barsOf(draws: Float64Array): Bars {
  const sorted = draws.filter(Number.isFinite).sort();
  const skipped = Math.floor(TAIL * sorted.length);
  const [low, high] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const isWhole = sorted.every(Number.isSafeInteger);
  const width = isWhole ? Math.ceil((high - low + 1) / MOST_BARS) : (high - low) / MOST_BARS;
  const from = isWhole ? low - 0.5 : low;
  const counts = new Array<number>(MOST_BARS).fill(0);
  for (const x of sorted.subarray(skipped, sorted.length - skipped))
    counts[Math.min(MOST_BARS - 1, Math.floor((x - from) / width) || 0)]++;
  return { counts, from, width, isWhole };
}
