// The values of a statistic, however it is computed. The loops are written out: with a formula they are much of the work.
import type { Rng } from '../rng/rng.js';
import { invalid } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import type { Observation } from './ties.js';

export interface Resampler {
  readonly observation: Observation;
  /** Writes the statistic of one or more further resamples from `start` on, and returns how many. */
  next(out: Float64Array, start: number): number;
}

export interface RowResampler extends Resampler {
  readonly rows: number;
  /** The statistic without each group in turn. The first groups may have one row more than the others. */
  jackknife(labels: Uint32Array, groups: number): Float64Array;
}

export interface Replicates {
  readonly values: Float64Array;
  /** How many are not finite. */
  readonly failures: number;
}

/** The step after the options are read. */
export type Open<Opened> = (rng: Rng, wanted: number, params: unknown) => Opened;

/** The share of the resamples for which the statistic may fail to be finite. */
const MOST_UNDEFINED = 0.2;

export function checkLength(caller: string, name: string, length: number, fewest: number): void {
  if (length < fewest)
    throw invalid(RangeError, caller, `the length of ${name}`, `at least ${fewest}`, length);
}

export function badStatistic(caller: string, value: unknown, of: string): Error {
  return new (typeof value === 'number' ? RangeError : TypeError)(
    `${caller}: the statistic must be a finite number; it is ${show(value)} for ${of}.`,
  );
}

export function checkObserved(caller: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw badStatistic(caller, value, 'the data');
}

/** `n` values of the statistic. It throws as soon as too many are not finite. */
export function replicate(caller: string, kind: string, n: number, resampler: Resampler): Replicates {
  const values = new Float64Array(n);
  let failures = 0;
  for (let i = 0; i < n; ) {
    for (const end = i + resampler.next(values, i); i < end; i++) {
      if (Number.isFinite(values[i]) || ++failures <= MOST_UNDEFINED * n) continue;
      throw new RangeError(
        `${caller}: the statistic must be a finite number; it is ${show(values[i])} for a ${kind}, and not finite for ${failures} of the first ${i + 1}. At most ${100 * MOST_UNDEFINED}% of the ${kind}s may be so.`,
      );
    }
  }
  return { values, failures };
}

/** The finite values: the same array if all are. */
export function keepFinite({ values, failures }: Replicates): Float64Array {
  return failures > 0 ? values.filter(Number.isFinite) : values;
}

/** How many values pass a test that only the first ones do. */
export function countUpTo(sorted: Float64Array, passes: (x: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

export interface Deviations {
  readonly mean: number;
  /** Half the largest deviation from the mean: a half, because their range can overflow. */
  readonly halfUnit: number;
  /** Sums over the deviations, in units of the largest. */
  readonly squares: number;
  readonly cubes: number;
}

export function deviations(values: Float64Array): Deviations {
  const { length } = values;
  const first = values[0] / 2;
  let offset = 0;
  for (let i = 0; i < length; i++) offset += (values[i] / 2 - first) / length;
  const middle = first + offset;
  let halfUnit = 0;
  for (let i = 0; i < length; i++) halfUnit = Math.max(halfUnit, Math.abs(values[i] / 2 - middle));
  halfUnit ||= 1;
  let squares = 0;
  let cubes = 0;
  for (let i = 0; i < length; i++) {
    const d = (values[i] / 2 - middle) / halfUnit;
    squares += d * d;
    cubes += d * d * d;
  }
  return { mean: 2 * middle, halfUnit, squares, cubes };
}
