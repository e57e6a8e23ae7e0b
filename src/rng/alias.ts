// Walker's (1977) alias method, with Vose's (1991) linear set-up. The cells are padded to a power of two, so a
// word's top bits choose one exactly. The table has three parts: for each cell, its donor and the high half of a
// threshold, below which a word gives the cell's own index; the thresholds' low halves; and the values, if any.

import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { resident } from '../engine/tables.js';
import { invalid } from '../validation/arguments.js';
import { toProbabilities } from '../validation/weights.js';

/** Its table takes up to 670 MB of the engine's 2 GB. */
const MOST_WEIGHTS = 1 << 25;

export function checkAliasSize(caller: string, { length }: Float64Array): void {
  if (length > MOST_WEIGHTS)
    throw invalid(RangeError, caller, 'the length of weights', `at most ${MOST_WEIGHTS}`, length);
}

/** Tops up each cell whose share is below 1 from one above, and returns the donors. A full cell is its own. */
function pairCells(shares: Float64Array): Uint32Array {
  const size = shares.length;
  const donors = new Uint32Array(size);
  // Two stacks in one array: the short cells grow from its start, and the tall ones from its end.
  const stacks = new Uint32Array(size);
  let short = 0;
  let tall = size;
  for (let i = 0; i < size; i++) {
    donors[i] = i;
    stacks[shares[i] < 1 ? short++ : --tall] = i;
  }
  while (short > 0 && tall < size) {
    const cell = stacks[--short];
    const donor = stacks[tall];
    donors[cell] = donor;
    shares[donor] -= 1 - shares[cell];
    if (shares[donor] < 1) stacks[short++] = stacks[tall++];
  }
  return donors;
}

export class AliasTable {
  private readonly bits: number;
  private readonly cells: Float64Array;
  private readonly hasValues: boolean;

  /** @param values what to draw for each weight; by default its index */
  constructor(weights: Float64Array, values?: Float64Array) {
    this.bits = 32 - Math.clz32(Math.max(weights.length - 1, 1));
    const size = 1 << this.bits;
    const shares = new Float64Array(size);
    const probabilities = toProbabilities(weights);
    for (let i = 0; i < weights.length; i++) shares[i] = probabilities[i] * size;
    const donors = pairCells(shares);
    this.hasValues = values?.some((value, i) => !Object.is(value, i)) ?? false;
    this.cells = new Float64Array(1.5 * size + (this.hasValues ? weights.length : 0));
    if (values && this.hasValues) this.cells.set(values, 1.5 * size);
    const halves = new Uint32Array(this.cells.buffer);
    const span = 4294967296 / size;
    for (let i = 0; i < size; i++) {
      const donor = donors[i];
      const kept = donor === i ? 0 : shares[i] * span;
      halves[2 * i] = donor;
      halves[2 * i + 1] = i * span + Math.floor(kept);
      halves[2 * size + i] = (kept - Math.floor(kept)) * 4294967296;
    }
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillFromAlias(stream, out, count, resident(this.cells), this.bits, this.hasValues);
  }

  draw(stream: Stream): number {
    return kernel.drawFromAlias(stream, resident(this.cells), this.bits, this.hasValues);
  }
}
