// The bootstrap and the permutation test, for a statistic given as a function.
import { owned } from '../engine/borrowed.js';
import * as math from '../engine/math.js';
import { sortedQuantile } from '../numerics/sorted-quantile.js';
import type { Population } from '../rng/population.js';
import type { Rng } from '../rng/rng.js';
import { type Constraint, checkChoice, checkNumber, checkOptions, invalid } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import { LEVEL, readRng, type SeedOptions } from './options.js';
import { epsilonOf, rankAmong } from './ties.js';

export interface BootstrapOptions extends SeedOptions {
  /** How many resamples; default 10,000. */
  readonly n?: number;
  /** Default 0.95. */
  readonly level?: number;
}

export interface Bootstrap {
  /** The statistic of the data. */
  readonly value: number;
  readonly standardError: number;
  readonly bias: number;
  /** The BCa interval, or the percentile one where that is undefined. */
  readonly interval: [low: number, high: number];
  readonly percentile: [low: number, high: number];
  readonly bca: [low: number, high: number];
  /** The statistic of each resample, sorted. Those that are not finite are left out. */
  readonly replicates: Float64Array;
  /** How many replicates there are. */
  readonly n: number;
  readonly warnings: string[];
}

const ALTERNATIVES = ['two-sided', 'less', 'greater'] as const;

export interface PermutationOptions extends SeedOptions {
  /** How many permutations; default 9,999. */
  readonly n?: number;
  /** Default 'two-sided', which doubles the smaller tail. */
  readonly alternative?: (typeof ALTERNATIVES)[number];
}

export interface PermutationTest {
  readonly statistic: number;
  readonly pValue: number;
  /** The statistic of each permutation. Those that are NaN are left out. */
  readonly replicates: Float64Array;
  /** How many replicates there are. */
  readonly n: number;
  /** Reasons to doubt the p-value, if any. */
  readonly warnings: string[];
}

const REPLICATES: Constraint = {
  allowed: 'a whole number from 2 to 1e8',
  holds: (n) => Number.isInteger(n) && n >= 2 && n <= 1e8,
};
/** Larger data are jackknifed in this many random groups, or the cost would grow as the square of their size. */
const MOST_GROUPS = 1000;
/** The share of the resamples for which the statistic may fail to be finite. */
const MOST_UNDEFINED = 0.2;
const THE_DATA = 'the data';

function checkData(caller: string, name: string, data: unknown, fewest: number): void {
  if (!Array.isArray(data) && !(ArrayBuffer.isView(data) && 'length' in data)) {
    throw invalid(TypeError, caller, name, 'an array or a typed array', data);
  }
  const { length } = data as Population;
  if (length < fewest)
    throw invalid(RangeError, caller, `the length of ${name}`, `at least ${fewest}`, length);
}

/** The statistic, made to throw unless it gives a number, which for the data must be finite. */
function guard<Samples extends unknown[]>(
  caller: string,
  statistic: (...samples: Samples) => number,
): (of: string, ...samples: Samples) => number {
  if (typeof statistic !== 'function') throw invalid(TypeError, caller, 'statistic', 'a function', statistic);
  return (of, ...samples) => {
    const value = statistic(...samples);
    if (of === THE_DATA ? Number.isFinite(value) : typeof value === 'number') return value;
    throw new (typeof value === 'number' ? RangeError : TypeError)(
      `${caller}: the statistic must be a finite number; it is ${show(value)} for ${of}.`,
    );
  };
}

/** `n` values of the statistic. It throws as soon as too many are not finite. */
function replicate(caller: string, kind: string, n: number, next: (of: string) => number): Float64Array {
  const of = `a ${kind}`;
  let failures = 0;
  return new Float64Array(n).map((_, i) => {
    const value = next(of);
    if (Number.isFinite(value) || ++failures <= MOST_UNDEFINED * n) return value;
    throw new RangeError(
      `${caller}: the statistic must be a finite number; it is ${show(value)} for ${of}, and not finite for ${failures} of the first ${i + 1}. At most ${100 * MOST_UNDEFINED}% of the ${kind}s may be so.`,
    );
  });
}

/** The deviations from the mean are `2 * halfUnit * scaled`: in halves, because their range can overflow. */
function deviations(values: Float64Array): { mean: number; halfUnit: number; scaled: Float64Array } {
  const halves = values.map((x) => x / 2);
  const middle = halves[0] + halves.reduce((sum, x) => sum + (x - halves[0]) / halves.length, 0);
  const halfUnit = halves.reduce((size, x) => Math.max(size, Math.abs(x - middle)), 0) || 1;
  return { mean: 2 * middle, halfUnit, scaled: halves.map((x) => (x - middle) / halfUnit) };
}

/** A sixth of the skewness of the jackknife's influence values (Efron, 1987); NaN if one is undefined. */
function acceleration<Data extends Population>(
  rng: Rng,
  data: Data,
  statistic: (of: string, sample: Data) => number,
  slack: number,
): number {
  const groups = Math.min(data.length, MOST_GROUPS);
  const labels = Float64Array.from({ length: data.length }, (_, i) => i % groups);
  if (groups < data.length) rng.shuffle(labels);
  const without = (group: number): Data =>
    (data as unknown[]).filter((_, i) => labels[i] !== group) as unknown as Data;
  const values = Float64Array.from({ length: groups }, (_, g) => statistic('the data less some', without(g)));
  if (!values.every(Number.isFinite)) return Number.NaN;
  // The skewness of mere rounding errors would be as large as any.
  if (values.every((x) => Math.abs(x - values[0]) <= slack)) return 0;
  const { scaled } = deviations(values);
  const squares = scaled.reduce((sum, d) => sum + d * d, 0);
  return squares === 0
    ? 0
    : -scaled.reduce((sum, d) => sum + d * d * d, 0) / (6 * squares * Math.sqrt(squares));
}

/**
 * Resamples the items of `data`, which may be numbers or whole records, with replacement (Efron, 1979).
 *
 * @example
 * bootstrap([3, 5, 7, 18, 43, 85], (sample) => sample.reduce((a, b) => a + b) / sample.length, { seed: 1 });
 */
export function bootstrap<Data extends Population>(
  data: Data,
  statistic: (sample: Data) => number,
  options: BootstrapOptions = {},
  extra?: never,
): Bootstrap {
  const caller = 'bootstrap';
  checkData(caller, 'data', data, 2);
  data = owned(data);
  const compute = guard(caller, statistic);
  checkOptions(caller, options, ['n', 'level', 'seed', 'rng'], extra);
  const wanted = checkNumber(caller, 'n', options.n ?? 10_000, REPLICATES);
  const tail = (1 - checkNumber(caller, 'level', options.level ?? 0.95, LEVEL)) / 2;
  const rng = readRng(caller, options);
  // A copy, since a statistic such as the median may sort what it is given.
  const value = compute(
    THE_DATA,
    Array.isArray(data) ? ([...data] as unknown as Data) : ((data as Float64Array).map((x) => x) as Data),
  );
  const resample = (): Data => rng.choice(data, data.length, { replace: true }) as Data;
  const replicates = replicate(caller, 'resample', wanted, (of) => compute(of, resample()))
    .filter(Number.isFinite)
    .sort();
  const n = replicates.length;
  const { mean, halfUnit, scaled } = deviations(replicates);
  const between = (low: number, high: number): [number, number] => [
    sortedQuantile(replicates, low),
    sortedQuantile(replicates, high),
  ];

  const { below, above, slack, warnings } = rankAmong(replicates, {
    statistic,
    samples: [data],
    value,
    epsilon: epsilonOf(data),
  });
  const shift = math.qnorm((n + below - above) / (2 * n));
  const slope = acceleration(rng, data, compute, slack);
  const [low, high] = [shift + math.qnorm(tail), shift - math.qnorm(tail)].map((z) =>
    slope * z < 1 ? math.pnorm(shift + z / (1 - slope * z)) : Number.NaN,
  );
  const percentile = between(tail, 1 - tail);
  const hasBca = low <= high && Number.isFinite(shift);
  const bca = hasBca ? between(low, high) : percentile;
  if (n < wanted)
    warnings.push(
      `The statistic is not a finite number for ${wanted - n} of the ${wanted} resamples. They are left out, so the error may be understated.`,
    );
  if (replicates[0] === replicates[n - 1] || below + above === 0)
    warnings.push('Every resample gave the same statistic, so the bootstrap says nothing of its error.');
  else if (Number.isNaN(slope))
    warnings.push(
      'The statistic is undefined when some of the data are left out, as a BCa interval needs, so the percentile one stands in.',
    );
  else if (!hasBca)
    warnings.push(
      'The resamples are too one-sided for a BCa interval, so the percentile one stands in. Neither is reliable.',
    );
  else if (Math.min(low, 1 - high) * n < 1)
    warnings.push('An end of the BCa interval rests on the most extreme resample. Raise n.');
  const standardError = halfUnit * Math.sqrt(scaled.reduce((sum, d) => sum + d * d, 0) / (n - 1)) * 2;
  return {
    value,
    standardError,
    bias: mean - value,
    interval: bca,
    percentile,
    bca,
    replicates,
    n,
    warnings,
  };
}

/**
 * Tests whether two samples come from one law, by dealing their items out afresh. The data count as one of the
 * permutations, so the p-value is never 0 (Phipson and Smyth, 2010).
 *
 * @example
 * permutationTest(treated, controls, (a, b) => mean(a) - mean(b), { seed: 1 });
 */
export function permutationTest<Data extends Population>(
  x: Data,
  y: Data,
  statistic: (x: Data, y: Data) => number,
  options: PermutationOptions = {},
  extra?: never,
): PermutationTest {
  const caller = 'permutationTest';
  checkData(caller, 'x', x, 1);
  checkData(caller, 'y', y, 1);
  const compute = guard(caller, statistic);
  checkOptions(caller, options, ['n', 'alternative', 'seed', 'rng'], extra);
  const wanted = checkNumber(caller, 'n', options.n ?? 9999, REPLICATES);
  const alternative = checkChoice(caller, 'alternative', options.alternative ?? 'two-sided', ALTERNATIVES);
  const rng = readRng(caller, options);
  const items = [...x, ...y];
  const areNumbers =
    !Array.isArray(x) && !Array.isArray(y) && items.every((item) => typeof item === 'number');
  const pool = areNumbers ? Float64Array.from(items as number[]) : items;
  const deal = (): [Data, Data] => [pool.slice(0, x.length) as Data, pool.slice(x.length) as Data];
  const samples = deal();
  const observed = compute(THE_DATA, ...deal());
  // The test stays exact among the permutations that have a statistic, as the data are one of them.
  const replicates = replicate(caller, 'permutation', wanted, (of) => {
    rng.shuffle(pool);
    return compute(of, ...deal());
  }).filter((value) => !Number.isNaN(value));
  const n = replicates.length;
  const { below, above, warnings } = rankAmong(replicates, {
    statistic,
    samples,
    value: observed,
    epsilon: epsilonOf(x, y),
  });
  const infinite = n - replicates.filter(Number.isFinite).length;
  if (n < wanted)
    warnings.push(`The statistic is NaN for ${wanted - n} of the ${wanted} permutations. They are left out.`);
  if (infinite > 0)
    warnings.push(
      `The statistic is infinite for ${infinite} of the ${wanted} permutations. They count as the most extreme.`,
    );
  const [less, greater] = [(n - above + 1) / (n + 1), (n - below + 1) / (n + 1)];
  const pValue = { less, greater, 'two-sided': Math.min(1, 2 * Math.min(less, greater)) }[alternative];
  return { statistic: observed, pValue, replicates, n, warnings };
}
