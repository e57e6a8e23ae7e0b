import { owned } from '../engine/borrowed.js';
import { orderStatistics } from '../numerics/order-statistics.js';
import {
  type Constraint,
  checkEach,
  checkNoMoreOptions,
  checkNumber,
  checkNumbers,
  type Ignored,
  invalid,
} from '../validation/arguments.js';

/** R lets a computed probability pass 0 or 1 by this much. */
const FUZZ = 100 * Number.EPSILON;
const PROBABILITY: Constraint = {
  allowed: 'a number from 0 to 1',
  holds: (p) => p >= -FUZZ && p <= 1 + FUZZ,
};

/**
 * R's default quantile, type 7 of Hyndman and Fan (1996), by selection. It rounds as R does, and so has R's bits.
 *
 * @example
 * quantile([1, 2, 4, 8], 0.5); // 3
 * quantile([1, 2, 4, 8], [0.25, 0.75]); // [1.75, 5]
 */
export function quantile(values: ArrayLike<number>, p: number, extra?: Ignored): number;
export function quantile(values: ArrayLike<number>, p: ArrayLike<number>, extra?: Ignored): number[];
export function quantile(
  values: ArrayLike<number>,
  p: number | ArrayLike<number>,
  extra?: Ignored,
): number | number[] {
  const caller = 'quantile';
  checkNoMoreOptions(caller, extra, 'It takes none.');
  const numbers = checkNumbers(caller, 'values', owned(values));
  const isList = typeof p === 'object' && p !== null;
  const probabilities = isList
    ? checkEach(caller, 'p', p, PROBABILITY)
    : [checkNumber(caller, 'p', p, PROBABILITY)];
  if (numbers.length === 0) throw invalid(RangeError, caller, 'the length of values', 'at least 1', 0);
  // Counted from 1, which rounds them as in R.
  const places = Array.from(probabilities, (own) => 1 + (numbers.length - 1) * Math.max(0, Math.min(1, own)));
  const ends = orderStatistics(
    numbers,
    places.flatMap((place) => [Math.floor(place) - 1, Math.ceil(place) - 1]),
  );
  if (!ends)
    throw invalid(RangeError, caller, `values[${numbers.findIndex(Number.isNaN)}]`, 'a number', Number.NaN);
  const results = places.map((place, k) => {
    const [low, high] = [ends[2 * k], ends[2 * k + 1]];
    const share = place - Math.floor(place);
    return low === high ? low : (1 - share) * low + share * high;
  });
  return isList ? results : results[0];
}
