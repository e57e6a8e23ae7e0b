// Positions chosen by weight. Which position a uniform gives depends on the order of tied
// weights and on the rounding of sums, so neither may be improved. Each function overwrites its weights.

import * as kernel from '../engine/kernels.js';
import { setValueAt, valueAt } from '../engine/memory.js';
import type { Stream } from './stream.js';

/** R turns to Walker's method when more weights than this are above a tenth of the mean. */
const MOST_FOR_SEARCH = 200;

/** Sorts downwards by heapsort (Williams, 1964), and returns where each value came from. */
function sortDown(p: Float64Array): Uint32Array {
  const origins = new Uint32Array(p.length).map((_, i) => i);
  const swap = (i: number, j: number): void => {
    const value = p[i];
    const origin = origins[i];
    p[i] = p[j];
    origins[i] = origins[j];
    p[j] = value;
    origins[j] = origin;
  };
  const sink = (parent: number, end: number): void => {
    for (let child = 2 * parent + 1; child < end; parent = child, child = 2 * child + 1) {
      if (child + 1 < end && p[child + 1] < p[child]) child++;
      if (p[parent] <= p[child]) return;
      swap(parent, child);
    }
  };
  for (let root = (p.length >> 1) - 1; root >= 0; root--) sink(root, p.length);
  for (let end = p.length - 1; end > 0; end--) {
    swap(0, end);
    sink(0, end);
  }
  return origins;
}

function uniforms(stream: Stream, size: number): Float64Array {
  return stream.collect(size, ({ out }, count) => kernel.rUniforms(out, count));
}

function bySearch(stream: Stream, size: number, p: Float64Array): Float64Array {
  const draws = uniforms(stream, size);
  const origins = sortDown(p);
  for (let i = 1; i < p.length; i++) p[i] += p[i - 1];
  for (let i = 0; i < draws.length; i++) {
    let low = 0;
    for (let left = p.length; left > 1; left -= left >> 1) {
      low += (left >> 1) * Number(draws[i] > p[low + (left >> 1) - 1]);
    }
    draws[i] = origins[low];
  }
  return draws;
}

/** Walker (1977), with the table of Ripley (1987): light cells queue from the front, heavy ones from the back. */
function byAlias(stream: Stream, size: number, p: Float64Array): Float64Array {
  const n = p.length;
  const queue = new Uint32Array(n);
  const aliases = new Uint32Array(n);
  let heavy = n;
  for (let i = 0, light = 0; i < n; i++) {
    p[i] *= n;
    queue[p[i] < 1 ? light++ : --heavy] = i;
  }
  for (let next = 0; next < heavy && heavy < n; next++) {
    const donor = queue[heavy];
    aliases[queue[next]] = donor;
    p[donor] += p[queue[next]] - 1;
    if (p[donor] < 1) heavy++;
  }
  return stream.collect(size, ({ out, scratch }, count) => {
    kernel.rCellsAndCoins(out, scratch, count, n);
    for (let i = 0; i < count; i++) {
      const cell = valueAt(out, i);
      if (valueAt(scratch, i) >= p[cell]) setValueAt(out, i, aliases[cell]);
    }
  });
}

export function chooseWithReplacement(stream: Stream, size: number, p: Float64Array): Float64Array {
  const notable = p.reduce((count, share) => count + Number(p.length * share > 0.1), 0);
  return (notable > MOST_FOR_SEARCH ? byAlias : bySearch)(stream, size, p);
}

export function chooseWithoutReplacement(stream: Stream, size: number, p: Float64Array): Float64Array {
  const origins = sortDown(p);
  const draws = uniforms(stream, size);
  let total = 1;
  for (let i = 0, last = p.length - 1; i < draws.length; i++, last--) {
    const target = total * draws[i];
    let j = 0;
    for (let mass = p[0]; j < last && target > mass; mass += p[j]) j++;
    draws[i] = origins[j];
    total -= p[j];
    p.copyWithin(j, j + 1, last + 1);
    origins.copyWithin(j, j + 1, last + 1);
  }
  return draws;
}
