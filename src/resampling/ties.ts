// Which values of a user's statistic are equal but for rounding. No fixed tolerance will do: a difference of means
// near 0 carries the rounding of the means, and a ratio can have distinct values at 1e-20 beside others at 1e20.
// So the rounding is measured, by calling the statistic on data that should give the same value.
import { quantiles, sort } from '../numerics/selection.js';
import { sortedQuantile } from '../numerics/sorted-quantile.js';
import type { Population } from '../rng/population.js';
import { createRng, type Rng } from '../rng/rng.js';
import { countUpTo } from './replicates.js';

/** A statistic, the samples that it was given, and its value there. */
export interface Observation {
  readonly statistic: (...samples: never[]) => unknown;
  readonly samples: readonly Population[];
  /** Whether the samples are the columns of one table, whose rows stay together. */
  readonly isTable?: boolean;
  readonly value: number;
  /** The relative spacing of the numbers that the data were stored as. */
  readonly epsilon: number;
}

export interface Ranks {
  /** How many replicates are below and above the value; the rest tie with it. */
  readonly below: number;
  readonly above: number;
  /** The distance up to which they tie. */
  readonly slack: number;
  readonly warnings: string[];
}

const PROBES = 12;
/** Ties stand apart: the next value is at least this many times as far. Evenly spaced values give 2. */
const SEPARATION = 3;
const CLEAR_SEPARATION = 8;
/** The most spacings by which a number is moved. A jump in the statistic counts for one part in this many. */
const LONGEST_MOVE = 1 << 24;
/** The rounding, relative to its scale, that is assumed of a statistic that moving the numbers tells nothing of. */
const ASSUMED_ROUNDING = 1e-9;
/** A statistic that reordering changes by more than this share of its scale depends on the order. */
const MOST_BY_ORDER = 1e-4;

export function epsilonOf(...samples: unknown[]): number {
  return samples.some((sample) => sample instanceof Float32Array) ? 1 / (1 << 23) : Number.EPSILON;
}

/** A copy with `change` applied to the numbers in it, down to `depth` levels of arrays and plain objects. */
function mapNumbers(item: unknown, change: (x: number) => number, depth = 3): unknown {
  if (typeof item === 'number') return change(item);
  if (typeof item !== 'object' || item === null || depth === 0) return item;
  const inner = (part: unknown): unknown => mapNumbers(part, change, depth - 1);
  if (Array.isArray(item)) return item.map(inner);
  if (item instanceof Float64Array) {
    const copy = new Float64Array(item.length);
    for (let i = 0; i < copy.length; i++) copy[i] = change(item[i]);
    return copy;
  }
  if (ArrayBuffer.isView(item))
    return typeof (item as Float64Array)[0] === 'number'
      ? Float64Array.from(item as Float64Array, change)
      : item;
  if (Object.getPrototypeOf(item) !== Object.prototype) return item;
  return Object.fromEntries(Object.entries(item).map(([key, part]) => [key, inner(part)]));
}

function quantileOfPositive(values: Float64Array, p: number): number | undefined {
  const positive = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > 0) positive[count++] = values[i];
  return count > 0 ? quantiles(positive.subarray(0, count), [p])[0] : undefined;
}

/** The median gap between neighbouring numbers of the data, relative to their size. */
function relativeGap(samples: readonly Population[]): number {
  const numbers: number[] = [];
  for (const sample of samples) mapNumbers(sample, (x) => (Number.isNaN(x) ? x : numbers.push(x)));
  const gaps = sort(new Float64Array(numbers));
  for (let i = gaps.length - 1; i >= 0; i--)
    gaps[i] = i > 0 ? (gaps[i] - gaps[i - 1]) / Math.max(gaps[i], -gaps[i - 1]) : 0;
  return quantileOfPositive(gaps, 0.5) ?? 1;
}

/** The samples with each number moved up or down by `share` of itself. Equal numbers stay equal. */
function moved(rng: Rng, samples: readonly Population[], share: number): Population[] {
  const number = new Float64Array(1);
  const halves = new Int32Array(number.buffer);
  const [a, b] = [rng.random(), rng.random()].map((u) => (u * 4294967296) | 1);
  const move = (x: number): number => {
    number[0] = x;
    const hash = Math.imul(halves[0], a) + Math.imul(halves[1], b);
    return x + x * (Math.imul(hash ^ (hash >>> 15), a) < 0 ? -share : share);
  };
  return samples.map((sample) => mapNumbers(sample, move) as Population);
}

/**
 * The largest changes in the statistic from moving each number by its last bit, scaled down from longer moves, and
 * from reordering each sample, which rounds its sums differently.
 */
function probe(
  { statistic, samples, isTable, value, epsilon }: Observation,
  gap: number,
): { byValues: number; byOrder: number } {
  const rng = createRng(0);
  const spacings = Math.max(1, Math.min(LONGEST_MOVE, gap / epsilon / 8));
  const reordered = (own: readonly Population[]): unknown[] => {
    if (!isTable || own.length === 1) return own.map((sample) => rng.choice(sample));
    const rows = rng.choice(own[0].length);
    return own.map((sample) => mapNumbers(rows, (row) => sample[row] as number));
  };
  const at = (own: unknown[]): number => {
    try {
      return Number(statistic(...(own as never[])));
    } catch {
      // The numbers may be indices or codes, and the statistic owes no answer for moved ones.
      return Number.NaN;
    }
  };
  const larger = (size: number, change: number): number =>
    Number.isFinite(change) ? Math.max(size, Math.abs(change)) : size;
  let [byValues, byOrder] = [0, 0];
  for (let i = 0; i < PROBES; i++) {
    // The data's own sums may happen to round alike in every order, so the moved ones are reordered too.
    const near = moved(rng, samples, spacings * epsilon);
    const [shuffled, nearShuffled, nearValue] = [reordered(samples), reordered(near), near].map(at);
    byValues = larger(byValues, (nearValue - value) / spacings);
    byOrder = larger(larger(byOrder, shuffled - value), nearShuffled - nearValue);
  }
  return { byValues, byOrder };
}

/** How far the replicates below and above the value are from it, each in increasing order; and all of those. */
function distancesFrom(sorted: Float64Array, value: number): [Float64Array, Float64Array, Float64Array] {
  const [below, above] = [countUpTo(sorted, (x) => x < value), countUpTo(sorted, (x) => x <= value)];
  const sides = [sorted.slice(0, below).reverse(), sorted.slice(above)].map((side) => {
    for (let i = 0; i < side.length; i++) side[i] = Math.abs(side[i] - value);
    return side;
  });
  const [left, right] = sides;
  const both = new Float64Array(left.length + right.length);
  for (let i = 0, j = 0; i + j < both.length; )
    both[i + j] = j === right.length || (i < left.length && left[i] < right[j]) ? left[i++] : right[j++];
  return [left, right, both];
}

/** The upper quartile of some sorted distances, or 0. */
function reach(distances: Float64Array): number {
  return distances.length > 0 ? sortedQuantile(distances, 0.75) : 0;
}

/** The usual size of the statistic's rounding error, and a generous bound on it. */
function rounding(
  observation: Observation,
  [left, right, both]: readonly Float64Array[],
  gap: number,
): { usual: number; most: number } {
  const size = Math.abs(observation.value);
  // From the nearer side, since the other may reach over many orders of magnitude.
  const nearer = Math.min(reach(left), reach(right));
  const scale = Math.min(size + nearer, reach(both));
  const { byValues, byOrder: effect } = probe(observation, gap);
  const byOrder = effect <= MOST_BY_ORDER * scale ? effect : 0;
  const { samples, isTable } = observation;
  const count = isTable ? samples[0].length : samples.reduce((sum, { length }) => sum + length, 0);
  return {
    usual: Math.max(byValues, byOrder),
    most: Math.max(
      2 * Math.sqrt(count) * byValues || ASSUMED_ROUNDING * scale,
      4 * byOrder,
      4 * Number.EPSILON * size,
    ),
  };
}

/** Sorted replicates tie with the value if rounding can explain their distance from it, and they stand apart from the rest. */
export function rankAmong(replicates: Float64Array, observation: Observation): Ranks {
  const { value, samples, epsilon } = observation;
  const gap = relativeGap(samples);
  const [fewer, upTo] = [countUpTo(replicates, (x) => x < value), countUpTo(replicates, (x) => x <= value)];
  const finite = replicates.subarray(
    countUpTo(replicates, (x) => x - value === -Infinity),
    countUpTo(replicates, (x) => x - value < Infinity),
  );
  const nearest = Math.min(
    value - (replicates[fewer - 1] ?? -Infinity),
    (replicates[upTo] ?? Infinity) - value,
  );
  const farthest = Math.max(value - finite[0], finite[finite.length - 1] - value);
  const suspect = Math.max(1e-6, (1e3 * epsilon) / gap) * (farthest + Math.abs(value));
  if (!(nearest <= suspect && nearest < Infinity))
    return { below: fewer, above: replicates.length - upTo, slack: 0, warnings: [] };
  const sides = distancesFrom(finite, value);
  const distances = sides[2];
  const { usual, most } = rounding(observation, sides, gap);
  let slack = 0;
  for (let i = 0; distances[i] <= most; i++) {
    // With no further value to stand apart from, only the usual rounding is believed.
    const next = distances[i + 1] ?? SEPARATION * Math.max(usual, 4 * Number.EPSILON * Math.abs(value));
    if (next >= SEPARATION * distances[i]) slack = distances[i];
  }
  const below = countUpTo(replicates, (x) => x - value < -slack);
  const above = replicates.length - countUpTo(replicates, (x) => x - value <= slack);
  // Ties are unclear if rounding reaches past them, or if they only just stand apart.
  const tied = countUpTo(distances, (distance) => distance <= slack);
  const isMarginal = (distances[tied] ?? 0) < CLEAR_SEPARATION * slack;
  const beyond = Math.max(0, countUpTo(distances, (distance) => distance <= 2 * usual) - tied);
  const unclear = beyond + (isMarginal ? tied : 0);
  // They matter once they outnumber the Monte Carlo error of the smaller tail's count.
  const warnings =
    unclear > Math.sqrt(replicates.length - Math.max(below, above) + 1)
      ? [
          `Rounding is as large as the differences between the statistic's values, so ${unclear} of them may or may not tie with the data's. If the data share an offset, subtract it.`,
        ]
      : [];
  return { below, above, slack, warnings };
}
