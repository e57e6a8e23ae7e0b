import * as kernel from '../engine/kernels.js';
import { type Constraint, checkBoolean, checkNumber, invalid } from '../validation/arguments.js';
import { checkWeights } from '../validation/weights.js';
import type { Stream } from './stream.js';
import { LENGTH } from './variates.js';
import { chooseWithoutReplacement, chooseWithReplacement } from './weighted.js';

/** Above this many items, R draws up to half of them by discarding repeats. */
const MOST_TO_SHUFFLE = 1e7;
/** A map of the moved items beats an array of all when fewer than one in this many is drawn. */
const SPARSE_RATIO = 64;

const POPULATION: Constraint = {
  allowed: 'an array, or a whole number from 1 to 4.5e15',
  holds: (n) => Number.isInteger(n) && n >= 1 && n <= 4.5e15,
};

function indices(stream: Stream, size: number, n: number, fall: 0 | 1): Float64Array {
  return stream.collect(size, ({ out }, count, done) => kernel.rIndices(out, count, n - fall * done, fall));
}

/** Each draw leaves a hole, which the last item fills. */
function byShuffle(stream: Stream, size: number, n: number): Float64Array {
  if (size * SPARSE_RATIO < n) {
    const moved = new Map<number, number>();
    return indices(stream, size, n, 1).map((hole) => {
      const item = moved.get(hole) ?? hole;
      n--;
      moved.set(hole, moved.get(n) ?? n);
      return item;
    });
  }
  const items = new Uint32Array(n);
  for (let i = 0; i < n; i++) items[i] = i;
  const draws = indices(stream, size, n, 1);
  for (let i = 0; i < size; i++) {
    const hole = draws[i];
    draws[i] = items[hole];
    items[hole] = items[n - 1 - i];
  }
  return draws;
}

/** At least half of the draws are new, so the shortfall shrinks geometrically. */
function byDiscardingRepeats(stream: Stream, size: number, n: number): Float64Array {
  const chosen = new Float64Array(size);
  // Open addressing on index + 1, since a Set holds only 2^24 values. The indices are their own hash.
  const seen = new Float64Array(2 * size + 1);
  for (let found = 0; found < size; ) {
    for (const index of indices(stream, size - found, n, 0)) {
      let slot = index % seen.length;
      while (seen[slot] !== 0 && seen[slot] !== index + 1) slot = (slot + 1) % seen.length;
      if (seen[slot] === 0) chosen[found++] = index;
      seen[slot] = index + 1;
    }
  }
  return chosen;
}

function byWeight(stream: Stream, size: number, n: number, replace: boolean, prob: unknown): Float64Array {
  const weights = checkWeights('sample', 'prob', prob);
  if (weights.length !== n) throw invalid(RangeError, 'sample', 'the length of prob', `${n}`, weights.length);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (total === Infinity) throw invalid(RangeError, 'sample', 'the sum of prob', 'finite', total);
  const positive = weights.reduce((count, weight) => count + Number(weight > 0), 0);
  if (!replace && size > positive) {
    throw invalid(
      RangeError,
      'sample',
      'size',
      `at most the ${positive} weights above 0, unless replace is true`,
      size,
    );
  }
  const shares = weights.map((weight) => weight / total);
  return (replace ? chooseWithReplacement : chooseWithoutReplacement)(stream, size, shares);
}

function positions(stream: Stream, size: number, n: number, replace: boolean, prob: unknown): Float64Array {
  checkNumber('sample', 'size', size, LENGTH);
  checkBoolean('sample', 'replace', replace);
  if (size > n && (n === 0 || !replace)) {
    const allowed = n === 0 ? '0 when x is empty' : `at most ${n}, unless replace is true`;
    throw invalid(RangeError, 'sample', 'size', allowed, size);
  }
  if (prob !== undefined && prob !== null) return byWeight(stream, size, n, replace, prob);
  if (replace || size < 2) return indices(stream, size, n, 0);
  return (n > MOST_TO_SHUFFLE && size <= n / 2 ? byDiscardingRepeats : byShuffle)(stream, size, n);
}

export function sample(stream: Stream, x: unknown, size?: number, replace = false, prob?: unknown): unknown {
  if (!Array.isArray(x) && !(ArrayBuffer.isView(x) && 'length' in x)) {
    const n = checkNumber('sample', 'x', x, POPULATION);
    const chosen = positions(stream, size === undefined ? n : size, n, replace, prob);
    for (let i = 0; i < chosen.length; i++) chosen[i]++;
    return chosen;
  }
  const items = x as unknown[];
  const chosen = positions(stream, size === undefined ? items.length : size, items.length, replace, prob);
  const Kind = (Array.isArray(x) ? Array : x.constructor) as ArrayConstructor;
  const result = new Kind(chosen.length);
  for (let i = 0; i < chosen.length; i++) result[i] = items[chosen[i]];
  return result;
}
