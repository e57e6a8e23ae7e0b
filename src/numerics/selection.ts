// Order statistics without a full sort.
import * as kernel from '../engine/kernels.js';
import { BlockReader, writeBlock, writeIndices } from '../engine/transfer.js';
import { withWorkspace } from '../engine/workspace.js';
import { sortedQuantile } from './sorted-quantile.js';

/** A longer stretch is first split where it is, because the engine's memory never shrinks. */
export const LONGEST_IN_ENGINE = 1 << 21;
/** After this many splits the pivots have been very unlucky, and a sort bounds the time. */
const DEEPEST = 64;

/** Moves the values below `pivot`, or with `orEqual` up to it, to the front without a branch; returns their end. */
function partition(x: Float64Array, from: number, to: number, pivot: number, orEqual: boolean): number {
  let end = from;
  for (let i = from; i < to; i++) {
    const value = x[i];
    x[i] = x[end];
    x[end] = value;
    end += Number(orEqual ? value <= pivot : value < pivot);
  }
  return end;
}

function choosePivot(x: Float64Array, from: number, to: number): number {
  return new Float64Array(15).map((_, i) => x[from + Math.floor(((i + 0.5) / 15) * (to - from))]).sort()[7];
}

/** Splits a stretch about a middling value, and returns where the values equal to that now start and end. */
export function split(x: Float64Array, from: number, to: number): [start: number, end: number] {
  const pivot = choosePivot(x, from, to);
  const start = partition(x, from, to, pivot, false);
  return [start, partition(x, start, to, pivot, true)];
}

/** Puts the values at `ranks`, or else all, where a sort would. */
function orderInEngine(values: Float64Array, ranks?: readonly number[]): void {
  withWorkspace((workspace) => {
    const block = workspace.block(values.length);
    writeBlock(block, values);
    if (ranks) {
      const list = workspace.block(ranks.length);
      writeIndices(list, Uint32Array.from(ranks).sort());
      kernel.selectValues(block, values.length, list, ranks.length);
    } else kernel.sortValues(block, values.length);
    new BlockReader(block).copyTo(values, 0, values.length);
  });
}

/** Sorts in place, as `values.sort()` does but sooner. No value may be NaN. */
export function sort(values: Float64Array): Float64Array {
  if (values.length > LONGEST_IN_ENGINE) return values.sort();
  orderInEngine(values);
  return values;
}

/** Hoare's (1961) selection, for several ranks at once. */
function select(x: Float64Array, from: number, to: number, ranks: readonly number[], depth: number): void {
  const wanted = ranks.filter((rank) => rank >= from && rank < to);
  if (wanted.length === 0) return;
  if (to - from <= LONGEST_IN_ENGINE || depth > DEEPEST) {
    const stretch = x.subarray(from, to);
    if (depth > DEEPEST) stretch.sort();
    else
      orderInEngine(
        stretch,
        wanted.map((rank) => rank - from),
      );
    return;
  }
  const pivot = choosePivot(x, from, to);
  const middle = partition(x, from, to, pivot, false);
  select(x, from, middle, wanted, depth + 1);
  // Values equal to a pivot that is the least are in place, and must be set aside for the rest to shrink.
  select(x, middle > from ? middle : partition(x, from, to, pivot, true), to, wanted, depth + 1);
}

/** A copy in which the values at `ranks`, counted from 0, are where a sort would put them. */
export function withRanks(values: Float64Array, ranks: readonly number[]): Float64Array {
  const copy = values.slice();
  select(copy, 0, copy.length, ranks, 0);
  return copy;
}

/** As R's `quantile` gives them by default. */
export function quantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  const places = probabilities.map((p) => (values.length - 1) * p);
  const ordered = withRanks(values, [...places.map(Math.floor), ...places.map(Math.ceil)]);
  return probabilities.map((p) => sortedQuantile(ordered, p));
}

/** The median, or NaN if there are no values or one is NaN. It reorders the values. */
export function medianOf(values: Float64Array): number {
  if (values.length === 0 || values.includes(NaN)) return NaN;
  select(values, 0, values.length, [(values.length - 1) >> 1, values.length >> 1], 0);
  return sortedQuantile(values, 0.5);
}
