// Sets of points to plot. A large sample gives a selection of its points, each of them exact.
import { Distribution } from '../distributions/distribution.js';
import { quantiles, withRanks } from '../numerics/selection.js';
import { checkNumber, checkOptions, type Ignored, invalid } from '../validation/arguments.js';
import { countBetween } from './histogram.js';
import { POINTS, readSample, spaced } from './values.js';

/** Points to plot. */
export interface Curve {
  /** Each point's place on the horizontal axis. */
  readonly x: number[];
  /** Each point's place on the vertical axis. */
  readonly y: number[];
}

/** The options of a function that gives points to plot. */
export interface CurveOptions {
  /** The most points to give. */
  readonly points?: number;
}

function readPoints(
  caller: string,
  options: CurveOptions,
  extra: unknown,
  usual: number,
  moreKeys: string[] = [],
): number {
  checkOptions(caller, options, ['points', ...moreKeys], extra);
  return checkNumber(caller, 'points', options.points ?? usual, POINTS);
}

/** At most `points` of the ranks below `count`, closer together at both ends, where a plot spreads them out. */
function chooseRanks(count: number, points: number): number[] {
  if (count <= points) return Array.from({ length: count }, (_, rank) => rank);
  const smooth = (t: number): number => t * t * (3 - 2 * t);
  return [...new Set(spaced(0, 1, points).map((t) => Math.round((count - 1) * smooth(smooth(t)))))];
}

/** The empirical distribution function: y is the share of the values up to x. By default at most 1,000 points. */
export function ecdf(values: ArrayLike<number>, options: CurveOptions = {}, extra?: Ignored): Curve {
  const points = readPoints('ecdf', options, extra, 1000);
  const sample = readSample('ecdf', 'values', values);
  const ranks = chooseRanks(sample.count, points);
  const ordered = withRanks(sample.values, ranks);
  const x = [...new Set(ranks.map((rank) => ordered[rank]))];
  const counts = countBetween(ordered, x);
  let total = 0;
  const y = x.map((_, i) => {
    total += counts[i];
    return total / sample.count;
  });
  return { x, y };
}

/**
 * The quantiles of `values`, y, against those of a distribution or another sample, x: R's `qqnorm` and `qqplot`.
 * By default at most 1,000 points.
 */
export function qq(
  values: ArrayLike<number>,
  against: Distribution | ArrayLike<number>,
  options: CurveOptions = {},
  extra?: Ignored,
): Curve {
  const points = readPoints('qq', options, extra, 1000);
  const sample = readSample('qq', 'values', values);
  if (against instanceof Distribution) {
    const ranks = chooseRanks(sample.count, points);
    const ordered = withRanks(sample.values, ranks);
    // R's ppoints.
    const offset = sample.count <= 10 ? 3 / 8 : 1 / 2;
    const x = against.quantile(ranks.map((rank) => (rank + 1 - offset) / (sample.count + 1 - 2 * offset)));
    return { x: Array.from(x), y: ranks.map((rank) => ordered[rank]) };
  }
  if (!Array.isArray(against) && !ArrayBuffer.isView(against)) {
    throw invalid(
      TypeError,
      'qq',
      'against',
      'a distribution with a quantile function, or a sample',
      against,
    );
  }
  const other = readSample('qq', 'against', against);
  const count = Math.min(sample.count, other.count);
  const probabilities = chooseRanks(count, points).map((rank) => rank / (count - 1) || 0);
  return { x: quantiles(other.values, probabilities), y: quantiles(sample.values, probabilities) };
}

/** Each value, x, with the one `lag` later, y. By default the first 10,000 pairs. */
export function lagPairs(
  values: ArrayLike<number>,
  options:
    | number
    | (CurveOptions & {
        /** How many places apart the two values are; default 1. */
        readonly lag?: number;
      }) = {},
  extra?: Ignored,
): Curve {
  const settings = typeof options === 'number' ? { lag: options } : options;
  const points = readPoints('lagPairs', settings, extra, 10_000, ['lag']);
  const lag = checkNumber('lagPairs', 'lag', settings.lag ?? 1, POINTS);
  const sample = readSample('lagPairs', 'values', values, lag + 1);
  const count = Math.min(points, sample.count - lag);
  return {
    x: Array.from(sample.values.subarray(0, count)),
    y: Array.from(sample.values.subarray(lag, lag + count)),
  };
}
