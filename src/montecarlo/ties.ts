// Which values of a user's statistic are equal but for rounding. No fixed tolerance will do: a difference of means
// near 0 carries the rounding of the means, and a ratio can have distinct values at 1e-20 beside others at 1e20.
// So the rounding is measured, by calling the statistic on data that should give the same value.
import { sortedQuantile } from '../numerics/sorted-quantile.js';
import type { Population } from '../rng/population.js';
import { createRng, type Rng } from '../rng/rng.js';

/** A statistic, the samples that it was given, and its value there. */
export interface Observation {
  readonly statistic: (...samples: never[]) => unknown;
  readonly samples: readonly Population[];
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

export function epsilonOf(...samples: Population[]): number {
  return samples.some((sample) => sample instanceof Float32Array) ? 1 / (1 << 23) : Number.EPSILON;
}

/** A copy with `change` applied to the numbers in it, down to `depth` levels of arrays and plain objects. */
function mapNumbers(item: unknown, change: (x: number) => number, depth = 3): unknown {
  if (typeof item === 'number') return change(item);
  if (typeof item !== 'object' || item === null || depth === 0) return item;
  const inner = (part: unknown): unknown => mapNumbers(part, change, depth - 1);
  if (Array.isArray(item)) return item.map(inner);
  if (ArrayBuffer.isView(item))
    return typeof (item as Float64Array)[0] === 'number'
      ? Float64Array.from(item as Float64Array, change)
      : item;
  if (Object.getPrototypeOf(item) !== Object.prototype) return item;
  return Object.fromEntries(Object.entries(item).map(([key, part]) => [key, inner(part)]));
}

/** The median gap between neighbouring numbers of the data, relative to their size. */
function relativeGap(samples: readonly Population[]): number {
  const numbers: number[] = [];
  for (const sample of samples) mapNumbers(sample, (x) => numbers.push(x));
  const sorted = Float64Array.from(numbers).sort();
  const gaps = sorted
    .map((x, i) => (x - sorted[i - 1]) / Math.max(x, -sorted[i - 1]))
    .filter((gap) => gap > 0);
  return gaps.length > 0 ? sortedQuantile(gaps.sort(), 0.5) : 1;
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
  { statistic, samples, value, epsilon }: Observation,
  gap: number,
): { byValues: number; byOrder: number } {
  const rng = createRng(0);
  const spacings = Math.max(1, Math.min(LONGEST_MOVE, gap / epsilon / 8));
  const reordered = (own: readonly Population[]): unknown[] => own.map((sample) => rng.choice(sample));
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

/** The upper quartile of the positive distances, or 0. */
function reach(distances: Float64Array): number {
  const positive = distances.filter((distance) => distance > 0);
  return positive.length > 0 ? sortedQuantile(positive.sort(), 0.75) : 0;
}

/** The usual size of the statistic's rounding error, and a generous bound on it. */
function rounding(
  observation: Observation,
  offsets: Float64Array,
  gap: number,
): { usual: number; most: number } {
  const size = Math.abs(observation.value);
  // From the nearer side, since the other may reach over many orders of magnitude.
  const nearer = Math.min(reach(offsets), reach(offsets.map((offset) => -offset)));
  const scale = Math.min(size + nearer, reach(offsets.map(Math.abs)));
  const { byValues, byOrder: effect } = probe(observation, gap);
  const byOrder = effect <= MOST_BY_ORDER * scale ? effect : 0;
  const count = observation.samples.reduce((sum, { length }) => sum + length, 0);
  return {
    usual: Math.max(byValues, byOrder),
    most: Math.max(
      2 * Math.sqrt(count) * byValues || ASSUMED_ROUNDING * scale,
      4 * byOrder,
      4 * Number.EPSILON * size,
    ),
  };
}

/** Replicates tie with the value if rounding can explain their distance from it, and they stand apart from the rest. */
export function rankAmong(replicates: Float64Array, observation: Observation): Ranks {
  const { value, samples, epsilon } = observation;
  const offsets = replicates.map((x) => x - value);
  const distances = offsets
    .map(Math.abs)
    .filter((distance) => distance > 0 && distance < Infinity)
    .sort();
  const gap = relativeGap(samples);
  const suspect = Math.max(1e-6, (1e3 * epsilon) / gap) * (distances[distances.length - 1] + Math.abs(value));
  const { usual, most } =
    distances[0] <= suspect
      ? rounding(observation, offsets.filter(Number.isFinite), gap)
      : { usual: 0, most: 0 };
  let slack = 0;
  for (let i = 0; distances[i] <= most; i++) {
    // With no further value to stand apart from, only the usual rounding is believed.
    const next = distances[i + 1] ?? SEPARATION * Math.max(usual, 4 * Number.EPSILON * Math.abs(value));
    if (next >= SEPARATION * distances[i]) slack = distances[i];
  }
  const below = offsets.filter((offset) => offset < -slack).length;
  const above = offsets.filter((offset) => offset > slack).length;
  // Ties are unclear if rounding reaches past them, or if they only just stand apart.
  const isMarginal = (distances.find((distance) => distance > slack) ?? 0) < CLEAR_SEPARATION * slack;
  const unclear = distances.filter((distance) =>
    distance > slack ? distance <= 2 * usual : isMarginal,
  ).length;
  // They matter once they outnumber the Monte Carlo error of the smaller tail's count.
  const warnings =
    unclear > Math.sqrt(replicates.length - Math.max(below, above) + 1)
      ? [
          `Rounding is as large as the differences between the statistic's values, so ${unclear} of them may or may not tie with the data's. If the data share an offset, subtract it.`,
        ]
      : [];
  return { below, above, slack, warnings };
}
