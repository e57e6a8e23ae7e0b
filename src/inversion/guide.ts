// Finds a probability among increasing ones in constant time (Chen and Asau, 1974).

import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import { resident } from '../engine/tables.js';

/** With this many cells for each end, a search seldom takes a step, and the processor predicts as much. */
const CELLS_PER_END = 32;
const MOST_CELLS = 1 << 16;

export interface Guide {
  /**
   * The ends, the last of them 1; then a 32-bit entry for each round(u * cells). It is the place of u, or in a cell
   * that holds an end, the complement of the place to search from.
   */
  readonly table: Float64Array;
  readonly length: number;
  readonly cells: number;
}

export function makeGuide(ends: ArrayLike<number>): Guide {
  const { length } = ends;
  let cells = 1024;
  while (cells < Math.max(Math.min(CELLS_PER_END * length, MOST_CELLS), length / 4)) cells *= 2;
  const table = new Float64Array(length + cells / 2 + 1);
  table.set(ends);
  table[length - 1] = 1;
  const starts = new Int32Array(table.buffer, 8 * length);
  for (let place = 0, cell = 0; cell <= cells; place++) {
    const next = Math.floor(table[place] * cells + 0.5) + 1;
    if (next > cell) starts.fill(place, cell, next)[next - 1] = ~place;
    cell = Math.max(cell, next);
  }
  return { table, length, cells };
}

/** Writes the place of each of `count` probabilities, at least one, in the form that the kernels read. */
export function findPlaces({ table, length, cells }: Guide, places: Block, u: Block, count: number): void {
  kernel.guidedPlaces(places, u, count, resident(table), length, cells);
}
