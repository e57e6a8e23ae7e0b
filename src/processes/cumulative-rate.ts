// Events by inversion: the times at which the integral of the rate reaches the events of a process
// of rate 1. The cost does not depend on how far the rate is from constant.

import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Pieces } from '../inversion/pieces.js';
import { type Curves, piecesOf, tabulate } from '../inversion/tabulate.js';

export class CumulativeRate {
  /** The expected number of events. */
  readonly total: number;
  private readonly pieces: Pieces;

  /** @param cuts the two ends of the time, with any poles between them */
  constructor(caller: string, rate: Curves, cuts: readonly number[]) {
    const { table } = tabulate(rate, cuts);
    this.total = math.exp(table.logTotal);
    this.pieces = piecesOf(caller, table);
  }

  /** Writes the times by which `count` shares of the total have come. */
  invert(times: Block, shares: Block, count: number): void {
    this.pieces.invert(times, shares, count);
  }
}
