// The points at which a formula is first looked at. They decide what can be found, and so the values of a seed.

import * as kernel from '../engine/kernels.js';
import { type Block, view } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import type { Params } from '../formula/index.js';
import type { Interval } from '../rng/sampler.js';

export const NEAREST = 1e-305;
export const FARTHEST = 1e300;

/** Points in each doubling of distance, within DENSE; beyond it there is one. */
export const USUAL_DETAIL = 128;
/** For a second look, when the first finds nothing. */
export const FINEST_DETAIL = 8192;
const DENSE: Interval = [1 / 1024, 16_777_216];
const DENSE_DOUBLINGS = 34;
/** A bounded stretch also gets this many times the detail in evenly spaced points. */
const EVEN = 32;

/** The ends of the support, with 0 and the centers that lie between them, in order. */
export function cutsOf([low, high]: Interval, centers: ArrayLike<number> = []): number[] {
  const inner = [0, ...Array.from(centers)].filter((x) => x > low && x < high);
  return [low, ...new Set(inner.sort((a, b) => a - b)), high];
}

/** Points that go out from a cut, short of `reach`. */
function ladder(origin: number, side: number, reach: number, detail: number): Float64Array {
  const nearest = Math.max(NEAREST, (Math.abs(origin) * Number.EPSILON) / 2);
  let distance = 1;
  while (distance > 2 * nearest) distance /= distance > 1e20 * nearest ? 4_294_967_296 : 2;
  return withWorkspace((workspace) => {
    const out = workspace.block(2100 + DENSE_DOUBLINGS * detail);
    return view(out, kernel.ladderPoints(out, origin, side, distance, reach, ...DENSE, detail)).slice();
  });
}

/** Lends a kernel copies of arrays of any length. */
export function withCopies<Result>(
  arrays: readonly ArrayLike<number>[],
  work: (blocks: Block[]) => Result,
): Result {
  return withWorkspace((workspace) => {
    const blocks = arrays.map((values) => {
      const block = workspace.block(values.length);
      view(block, values.length).set(values);
      return block;
    });
    return work(blocks);
  });
}

/** The values of several arrays in order. */
export function merged(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all.sort();
}

/** A long increasing array with a few more increasing values put in, more quickly than by sorting. */
export function inserted(sorted: Float64Array, more: readonly number[]): Float64Array {
  const all = new Float64Array(sorted.length + more.length);
  let from = 0;
  more.forEach((x, i) => {
    const to = countUpTo(sorted, x);
    all.set(sorted.subarray(from, to), from + i);
    all[to + i] = x;
    from = to;
  });
  all.set(sorted.subarray(from), from + more.length);
  return all;
}

/** Increasing points strictly between two neighbouring cuts, crowded towards each finite one. Some may repeat. */
export function gridBetween(low: number, high: number, detail: number): Float64Array {
  const reach = Math.min((high - low) / 2, FARTHEST);
  const parts: Float64Array[] = [];
  if (low > -Infinity) parts.push(ladder(low, 1, reach, detail));
  if (high < Infinity) parts.push(ladder(high, -1, reach, detail).reverse());
  if (high - low < Infinity) {
    const even = new Float64Array(EVEN * detail);
    for (let i = 0; i < even.length; i++) even[i] = low + (high - low) * (i / even.length);
    parts.push(even);
  }
  const sorted = parts.length > 1 ? merged(parts) : parts[0];
  let end = sorted.length;
  while (end > 0 && sorted[end - 1] >= high) end--;
  return sorted.subarray(countUpTo(sorted, low), end);
}

/** The numbers in a formula's text and its params, with either sign. A narrow mode is often at one of them. */
export function landmarksOf(formula: unknown, params: Params = {}): number[] {
  const written = typeof formula === 'string' ? formula.match(/(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi) : null;
  const numbers = [...(written ?? []).map(Number), ...Object.values(params)];
  return [...new Set(numbers.flatMap((x) => [x, -x]))]
    .filter((x) => Math.abs(x) < FARTHEST)
    .sort((a, b) => a - b);
}

/** The grid of a whole support, with its finite cuts. */
export function gridOver(support: Interval, detail: number): Float64Array {
  const cuts = cutsOf(support);
  const parts = cuts.slice(1).map((high, i) => gridBetween(cuts[i], high, detail));
  return merged([cuts.filter(Number.isFinite), ...parts]);
}

/** How many of the sorted values are at most x. */
export function countUpTo(sorted: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}
