// The bootstrap and the permutation test, for a statistic given as a function or as a formula.
import * as math from '../engine/math.js';
import { withWorkspace } from '../engine/workspace.js';
import type { ModelParams } from '../model/params.js';
import { LEVEL, readRng, type SeedOptions } from '../montecarlo/options.js';
import { sort } from '../numerics/selection.js';
import { sortedQuantile } from '../numerics/sorted-quantile.js';
import type { Population } from '../rng/population.js';
import type { Rng } from '../rng/rng.js';
import { type Constraint, checkChoice, checkNumber, checkOptions } from '../validation/arguments.js';
import type { FormulaData } from './columns.js';
import { formulaOfRows, formulaOfTwo } from './formula-statistic.js';
import { functionOfRows, functionOfTwo } from './function-statistic.js';
import { deviations, keepFinite, type Replicates, type RowResampler, replicate } from './replicates.js';
import { type Observation, rankAmong } from './ties.js';

/** The further options of a statistic that is a formula. */
export interface FormulaStatisticOptions {
  /** Further numbers and arrays that a formula may name. They are not resampled. */
  readonly params?: ModelParams;
}

/** The options of {@link bootstrap}. */
export interface BootstrapOptions extends SeedOptions {
  /** How many resamples; default 10,000. */
  readonly n?: number;
  /** Default 0.95. */
  readonly level?: number;
}

/** What {@link bootstrap} gives, as plain data. */
export interface Bootstrap {
  /** The statistic of the data. */
  readonly value: number;
  /** The standard deviation of the replicates. */
  readonly standardError: number;
  /** The mean of the replicates, less `value`. */
  readonly bias: number;
  /** The BCa interval, or the percentile one where that is undefined. */
  readonly interval: [low: number, high: number];
  /** The interval between two quantiles of the replicates. */
  readonly percentile: [low: number, high: number];
  /** Efron's bias-corrected and accelerated interval. */
  readonly bca: [low: number, high: number];
  /** The statistic of each resample, sorted. Those that are not finite are left out. */
  readonly replicates: Float64Array;
  /** How many replicates there are. */
  readonly n: number;
  /** Reasons to doubt the intervals, if any. */
  readonly warnings: string[];
}

const ALTERNATIVES = ['two-sided', 'less', 'greater'] as const;

/** The options of {@link permutationTest}. */
export interface PermutationOptions extends SeedOptions {
  /** How many permutations; default 9,999. */
  readonly n?: number;
  /** Default 'two-sided', which doubles the smaller tail. */
  readonly alternative?: (typeof ALTERNATIVES)[number];
}

/** What {@link permutationTest} gives, as plain data. */
export interface PermutationTest {
  /** The statistic of the two samples as they were given. */
  readonly statistic: number;
  /** The chance of a statistic at least as extreme, if the two samples have one law. */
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

function optionNames(statistic: unknown, own: string): string[] {
  return ['n', own, 'seed', 'rng', ...(typeof statistic === 'string' ? ['params'] : [])];
}

/** A sixth of the skewness of the jackknife's influence values (Efron, 1987); NaN if one is undefined. */
function acceleration(rng: Rng, { rows, jackknife }: RowResampler, slack: number): number {
  const groups = Math.min(rows, MOST_GROUPS);
  const labels = new Uint32Array(rows);
  for (let i = 0; i < rows; i++) labels[i] = i % groups;
  if (groups < rows) rng.shuffle(labels);
  const values = jackknife(labels, groups);
  if (!values.every(Number.isFinite)) return Number.NaN;
  // The skewness of mere rounding errors would be as large as any.
  if (values.every((x) => Math.abs(x - values[0]) <= slack)) return 0;
  const { squares, cubes } = deviations(values);
  return squares === 0 ? 0 : -cubes / (6 * squares * Math.sqrt(squares));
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
  options?: BootstrapOptions,
  extra?: never,
): Bootstrap;
/**
 * The same with a formula, which is much faster. It calls an array `x`, and the columns of a table by their names.
 *
 * @example
 * bootstrap({ height, weight }, 'cor(height, weight)', { seed: 1 });
 */
export function bootstrap(
  data: FormulaData,
  statistic: string,
  options?: BootstrapOptions & FormulaStatisticOptions,
  extra?: never,
): Bootstrap;
export function bootstrap(
  data: unknown,
  statistic: unknown,
  options: BootstrapOptions & FormulaStatisticOptions = {},
  extra?: never,
): Bootstrap {
  const caller = 'bootstrap';
  return withWorkspace((workspace) => {
    const open =
      typeof statistic === 'string'
        ? formulaOfRows(caller, data, statistic, workspace)
        : functionOfRows(caller, data, statistic);
    checkOptions(caller, options, optionNames(statistic, 'level'), extra);
    const wanted = checkNumber(caller, 'n', options.n ?? 10_000, REPLICATES);
    const tail = (1 - checkNumber(caller, 'level', options.level ?? 0.95, LEVEL)) / 2;
    const rng = readRng(caller, options);
    const resampler = open(rng, wanted, options.params);
    return intervals(rng, resampler, replicate(caller, 'resample', wanted, resampler), tail);
  });
}

function intervals(rng: Rng, resampler: RowResampler, all: Replicates, tail: number): Bootstrap {
  const [wanted, { value }] = [all.values.length, resampler.observation];
  const replicates = sort(keepFinite(all));
  const n = replicates.length;
  const { mean, halfUnit, squares } = deviations(replicates);
  const between = (low: number, high: number): [number, number] => [
    sortedQuantile(replicates, low),
    sortedQuantile(replicates, high),
  ];

  const { below, above, slack, warnings } = rankAmong(replicates, resampler.observation);
  const shift = math.qnorm((n + below - above) / (2 * n));
  const slope = acceleration(rng, resampler, slack);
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
  const standardError = halfUnit * Math.sqrt(squares / (n - 1)) * 2;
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
  options?: PermutationOptions,
  extra?: never,
): PermutationTest;
/**
 * The same with a formula in `x` and `y`, which is much faster.
 *
 * @example
 * permutationTest(treated, controls, 'mean(x) - mean(y)', { seed: 1 });
 */
export function permutationTest(
  x: ArrayLike<number | boolean>,
  y: ArrayLike<number | boolean>,
  statistic: string,
  options?: PermutationOptions & FormulaStatisticOptions,
  extra?: never,
): PermutationTest;
export function permutationTest(
  x: unknown,
  y: unknown,
  statistic: unknown,
  options: PermutationOptions & FormulaStatisticOptions = {},
  extra?: never,
): PermutationTest {
  const caller = 'permutationTest';
  return withWorkspace((workspace) => {
    const open =
      typeof statistic === 'string'
        ? formulaOfTwo(caller, x, y, statistic, workspace)
        : functionOfTwo(caller, x, y, statistic);
    checkOptions(caller, options, optionNames(statistic, 'alternative'), extra);
    const wanted = checkNumber(caller, 'n', options.n ?? 9999, REPLICATES);
    const alternative = checkChoice(caller, 'alternative', options.alternative ?? 'two-sided', ALTERNATIVES);
    const resampler = open(readRng(caller, options), wanted, options.params);
    return testOf(resampler.observation, replicate(caller, 'permutation', wanted, resampler), alternative);
  });
}

function testOf(
  observation: Observation,
  { values, failures }: Replicates,
  alternative: (typeof ALTERNATIVES)[number],
): PermutationTest {
  // The test stays exact among the permutations that have a statistic, as the data are one of them.
  const replicates = failures > 0 ? values.filter((value) => !Number.isNaN(value)) : values;
  const [wanted, n] = [values.length, replicates.length];
  const { below, above, warnings } = rankAmong(sort(replicates.slice()), observation);
  const infinite = failures - (wanted - n);
  if (n < wanted)
    warnings.push(`The statistic is NaN for ${wanted - n} of the ${wanted} permutations. They are left out.`);
  if (infinite > 0)
    warnings.push(
      `The statistic is infinite for ${infinite} of the ${wanted} permutations. They count as the most extreme.`,
    );
  const [less, greater] = [(n - above + 1) / (n + 1), (n - below + 1) / (n + 1)];
  const pValue = { less, greater, 'two-sided': Math.min(1, 2 * Math.min(less, greater)) }[alternative];
  return { statistic: observation.value, pValue, replicates, n, warnings };
}
