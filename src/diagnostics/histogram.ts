import * as math from '../engine/math.js';
import type { Histogram } from '../montecarlo/outputs/bins.js';
import { quantiles } from '../numerics/selection.js';
import {
  checkEach,
  checkNumber,
  checkOptions,
  FINITE,
  type Ignored,
  invalid,
} from '../validation/arguments.js';
import { POINTS, readRange, readSample, type Sample, spaced } from './values.js';

/** The options of {@link histogram}. */
export interface HistogramOptions {
  /** How many bins of equal width. */
  readonly bins?: number;
  /** What the bins cover; by default, all the values. */
  readonly range?: readonly [low: number, high: number] | readonly number[];
  /** The bins' edges, in place of the other two. */
  readonly breaks?: ArrayLike<number>;
}

export type { Histogram };

const CALLER = 'histogram';
const MOST_CHOSEN = 100;
/** The default bins are chosen from about this many of the values. */
const GLANCE = 10_000;

/** How many values are in (-Infinity, e0], (e0, e1], ..., (last, Infinity), for increasing edges. */
export function countBetween(values: Float64Array, breaks: ArrayLike<number>): number[] {
  const last = breaks.length;
  const edges = Float64Array.from({ length: last + 2 }, (_, i) =>
    i === 0 ? -Infinity : (breaks[i - 1] ?? Infinity),
  );
  const counts = new Float64Array(last + 1);
  const perWidth = (last - 1) / (edges[last] - edges[1]);
  for (let i = 0; i < values.length; i++) {
    const x = values[i];
    // Right at once if the bins are equal, and otherwise found by halving.
    let bin = Math.max(0, Math.min(last, (x - edges[1]) * perWidth + 1)) | 0;
    if (!(x > edges[bin] && x <= edges[bin + 1])) {
      bin = 0;
      for (let rest = last + 1; rest > 1; rest -= rest >> 1)
        bin += (rest >> 1) & -Number(edges[bin + (rest >> 1)] < x);
    }
    counts[bin]++;
  }
  return Array.from(counts);
}

/** Whole numbers get bins of whole width between them. Otherwise the width is Freedman and Diaconis's (1981). */
function chooseBreaks({ values, count }: Sample, low: number, high: number): number[] {
  const stride = Math.ceil(count / GLANCE);
  const glance = new Float64Array(Math.floor(count / stride)).map((_, i) => values[i * stride]);
  const [q1, q3] = quantiles(glance, [0.25, 0.75]);
  const bins = Math.max(
    1,
    Math.min(MOST_CHOSEN, count, Math.ceil(((high - low) / (2 * (q3 - q1))) * math.pow(count, 1 / 3)) || 1),
  );
  if (!glance.every(Number.isInteger) || Math.max(-low, high) > 1e15) return spaced(low, high, bins + 1);
  const [first, span] = [Math.floor(low), Math.ceil(high) - Math.floor(low) + 1];
  const width = Math.ceil(span / (span <= MOST_CHOSEN ? span : bins));
  return Array.from({ length: Math.ceil(span / width) + 1 }, (_, i) => first - 0.5 + i * width);
}

function readBreaks(sample: Sample, { bins, range, breaks }: HistogramOptions): number[] {
  if (breaks !== undefined) {
    if (bins !== undefined || range !== undefined)
      throw new TypeError(`${CALLER}: give breaks, or bins and range, but not both.`);
    const edges = Array.from(checkEach(CALLER, 'breaks', breaks, FINITE));
    if (edges.length >= 2 && edges.every((edge, i) => i === 0 || edge > edges[i - 1])) return edges;
    throw invalid(RangeError, CALLER, 'breaks', 'two or more increasing numbers', breaks);
  }
  const margin = sample.min === sample.max ? Math.max(0.5, Math.abs(sample.min) / 1e6) : 0;
  const [low, high] = readRange(CALLER, range ?? [sample.min - margin, sample.max + margin]);
  const edges =
    bins !== undefined
      ? spaced(low, high, checkNumber(CALLER, 'bins', bins, POINTS) + 1)
      : margin && !range
        ? [low, high]
        : chooseBreaks(sample, low, high);
  // Edges can coincide where the range is only a few doubles wide.
  return [...new Set(edges)];
}

/** Counts the values in bins, which by default are chosen from the data. */
export function histogram(
  values: ArrayLike<number>,
  options: HistogramOptions = {},
  extra?: Ignored,
): Histogram {
  checkOptions(CALLER, options, ['bins', 'range', 'breaks'], extra);
  const sample = readSample(CALLER, 'values', values);
  const breaks = readBreaks(sample, options);
  const [upToFirst, ...counts] = countBetween(sample.values, breaks);
  const above = counts.pop() as number;
  let below = 0;
  if (sample.min < breaks[0])
    for (let i = 0; i < sample.count; i++) below += Number(sample.values[i] < breaks[0]);
  counts[0] += upToFirst - below;
  return {
    breaks,
    mids: counts.map((_, i) => breaks[i] / 2 + breaks[i + 1] / 2),
    counts,
    density: counts.map((count, i) => count / sample.count / (breaks[i + 1] - breaks[i])),
    below,
    above,
  };
}
