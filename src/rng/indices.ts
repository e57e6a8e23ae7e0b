// Random positions in a population.

import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { writeBlock } from '../engine/transfer.js';
import { withWorkspace } from '../engine/workspace.js';
import { AliasTable } from './alias.js';

/** Takes the indices for places `start` onwards. They are valid until it next calls the engine. */
export type TakeIndices = (indices: Float64Array, start: number) => void;

/** Draws `size` indices, and hands them to `take` a block at a time. */
export type IndexDraw = (source: Source, size: number, take: TakeIndices) => void;

function inBlocks(
  size: number,
  fill: (out: Block, count: number, start: number) => void,
  take: TakeIndices,
): void {
  withWorkspace((workspace) => {
    const block = workspace.block();
    for (let start = 0; start < size; start += BLOCK) {
      const count = Math.min(BLOCK, size - start);
      fill(block, count, start);
      take(view(block, count), start);
    }
  });
}

/** Index i is uniform from i * rise to n - 1: with rise 1, the swaps of a Fisher-Yates shuffle. */
export function uniformIndices(n: number, rise: 0 | 1): IndexDraw {
  return (source, size, take) =>
    inBlocks(
      size,
      (out, count, start) => kernel.fillIntegers(source.handle(), out, count, start * rise, n - 1, rise),
      take,
    );
}

export function weightedIndices(weights: Float64Array): IndexDraw {
  const table = new AliasTable(weights);
  return (source, size, take) =>
    inBlocks(size, (out, count) => table.fillBlock(source.handle(), out, count), take);
}

/** A deck of 0 to n - 1. It gives the card at `from`, and moves the card at `top` there. */
type Deal = (top: number, from: number) => number;

function wholeDeck(n: number): Deal {
  const cards = new Uint32Array(n);
  for (let i = 0; i < n; i++) cards[i] = i;
  return (top, from) => {
    const card = cards[from];
    cards[from] = cards[top];
    return card;
  };
}

/** Holds only the cards that moved, by open addressing. The places are random, so they need no hash. */
function sparseDeck(size: number): Deal {
  const slots = 4 * (1 << (31 - Math.clz32(Math.max(size, 1))));
  // Pairs of a place plus 1, so that 0 marks a free slot, and its card.
  const moved = new Float64Array(2 * slots);
  const find = (place: number): number => {
    let slot = (place & (slots - 1)) >>> 0;
    while (moved[2 * slot] !== 0 && moved[2 * slot] !== place + 1) slot = (slot + 1) % slots;
    return 2 * slot;
  };
  const cardAt = (at: number, place: number): number => (moved[at] === 0 ? place : moved[at + 1]);
  return (top, from) => {
    const at = find(from);
    const card = cardAt(at, from);
    moved[at + 1] = cardAt(find(top), top);
    moved[at] = from + 1;
    return card;
  };
}

/** The start of a shuffle of 0 to n - 1, in memory proportional to its length. */
export function distinctIndices(n: number): IndexDraw {
  return (source, size, take) => {
    const deal = n <= Math.min(12 * size, 4294967295) ? wholeDeck(n) : sparseDeck(size);
    uniformIndices(n, 1)(source, size, (indices, start) => {
      for (let i = 0; i < indices.length; i++) indices[i] = deal(start + i, indices[i]);
      take(indices, start);
    });
  };
}

/** The `size` earliest of the times offered, in a binary heap with the latest on top. */
class Earliest {
  private readonly times: Float64Array;
  private readonly indices: Float64Array;

  constructor(private readonly size: number) {
    this.times = new Float64Array(size).fill(Infinity);
    this.indices = new Float64Array(size);
  }

  offer(times: Float64Array, start: number): void {
    for (let i = 0; i < times.length; i++)
      if (times[i] < this.times[0]) this.replaceTop(times[i], start + i, this.size);
  }

  /** Their indices, earliest first. It takes the heap apart. */
  inOrder(): Float64Array {
    const { times, indices } = this;
    for (let last = this.size - 1; last > 0; last--) {
      const latest = indices[0];
      this.replaceTop(times[last], indices[last], last);
      indices[last] = latest;
    }
    return indices;
  }

  private replaceTop(time: number, index: number, length: number): void {
    const { times, indices } = this;
    let hole = 0;
    for (let child = 1; child < length; child = 2 * hole + 1) {
      if (child + 1 < length) child += +(times[child + 1] > times[child]);
      if (times[child] <= time) break;
      times[hole] = times[child];
      indices[hole] = indices[child];
      hole = child;
    }
    times[hole] = time;
    indices[hole] = index;
  }
}

/**
 * Successive draws in proportion to the weights left. They come in the order of independent exponential times
 * with those rates (Efraimidis and Spirakis, 2006), which are compared as logarithms.
 */
export function distinctWeightedIndices(weights: Float64Array): IndexDraw {
  return (source, size, take) => {
    const earliest = new Earliest(size);
    withWorkspace((workspace) => {
      const rates = workspace.block();
      const fill = (out: Block, count: number, start: number): void => {
        writeBlock(rates, weights.subarray(start, start + count));
        kernel.fillLogArrivals(source.handle(), out, rates, count);
      };
      inBlocks(weights.length, fill, (times, start) => earliest.offer(times, start));
    });
    take(earliest.inOrder(), 0);
  };
}
