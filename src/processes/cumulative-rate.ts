// Events by inversion: the times at which the integral of the rate reaches the events of a process
// of rate 1. The cost does not depend on how far the rate is from constant.
import type { Block } from '../engine/memory.js';
import { kernels } from '../engine/module.js';
import type { Pieces } from '../inversion/pieces.js';
import { type Curves, piecesOf, tabulate } from '../inversion/tabulate.js';
import type { Interval } from '../rng/sampler.js';

export class CumulativeRate {
  /** The expected number of events. */
  readonly total: number;
  private readonly pieces: Pieces;

  constructor(caller: string, rate: Curves, window: Interval) {
    const { table } = tabulate(rate, window);
    this.total = kernels().exp(table.logTotal);
    this.pieces = piecesOf(caller, table);
  }

  /** Writes the times by which `count` shares of the total have come. */
  invert(times: Block, shares: Block, count: number): void {
    this.pieces.invert(times, shares, count);
  }
}
