import { quantiles } from '../numerics/selection.js';
import { checkNoMoreOptions, type Ignored } from '../validation/arguments.js';
import { readSample, type Sample, standardDeviation } from './values.js';

/** What {@link summary} gives. */
export interface Summary {
  /** How many values there are. */
  readonly n: number;
  /** Their mean. */
  readonly mean: number;
  /** With n - 1 below. */
  readonly variance: number;
  /** The square root of `variance`. */
  readonly sd: number;
  /** The least value. */
  readonly min: number;
  /** The lower quartile. */
  readonly q1: number;
  /** The middle value, or the mean of the middle two. */
  readonly median: number;
  /** The upper quartile. */
  readonly q3: number;
  /** The greatest value. */
  readonly max: number;
}

/** The rounding error of `sum`, computed as a + b (Knuth's two-sum). */
function errorOfSum(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/**
 * The running moments are a few roundings off, which shows in round numbers. This is the corrected two-pass
 * algorithm (Chan, Golub and LeVeque, 1983) with compensated sums, wherever the squares are in range.
 */
function refinedMoments(sample: Sample): Pick<Summary, 'mean' | 'variance' | 'sd'> {
  const { values, count, mean } = sample;
  const sd = standardDeviation(sample);
  if (!(sd > 1e-140 && sd < 1e140)) return { mean, variance: sd * sd, sd };
  let sum = 0;
  let sumError = 0;
  let squares = 0;
  let squaresError = 0;
  for (let i = 0; i < count; i++) {
    const deviation = values[i] - mean;
    const lost = errorOfSum(values[i], -mean, deviation);
    const square = deviation * deviation;
    sumError += errorOfSum(sum, deviation, sum + deviation) + lost;
    squaresError += errorOfSum(squares, square, squares + square) + 2 * deviation * lost;
    sum += deviation;
    squares += square;
  }
  const shift = (sum + sumError) / count;
  const variance = (squares + (squaresError - count * shift * shift)) / (count - 1);
  return { mean: mean + shift, variance, sd: Math.sqrt(variance) };
}

/** The moments, range and quartiles of a sample, as R gives them. */
export function summary(values: ArrayLike<number>, extra?: Ignored): Summary {
  checkNoMoreOptions('summary', extra, 'It takes none.');
  const sample = readSample('summary', 'values', values);
  const [q1, median, q3] = quantiles(sample.values, [0.25, 0.5, 0.75]);
  return { n: sample.count, ...refinedMoments(sample), min: sample.min, q1, median, q3, max: sample.max };
}
