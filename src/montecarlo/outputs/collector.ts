import * as kernel from '../../engine/kernels.js';
import { type Block, blockFrom, valueAt, view } from '../../engine/memory.js';
import type { PackedMoments } from '../../engine/moments.js';
import { writeBlock } from '../../engine/transfer.js';
import { BinCounter, type Bins, type Fences } from './bins.js';
import { Sieve } from './sieve.js';
import type { Draft, Target, Window } from './window.js';

/** What some runs gave for one output, as plain JSON. */
export interface Digest {
  /** Of the finite values, as are `bins` and `isWhole`. All 0 if there were none. */
  readonly moments: PackedMoments;
  readonly bins: Bins;
  readonly isWhole: boolean;
  /** How many values were -Infinity, and how many Infinity. */
  readonly below: number;
  readonly above: number;
  /** One for each quantile. */
  readonly windows: readonly Window[];
}

/** The five moments of assembly/sums.ts, padded. */
const MOMENTS_ROOM = 8;
const COUNT = 0;
const LEAST = 3;
const GREATEST = 4;

/** Takes in one output of a chunk's runs, a block at a time. */
export class Collector {
  private readonly counter: BinCounter;
  private readonly sieves: Sieve[];
  private isWhole = true;
  private below = 0;
  private above = 0;

  /** The doubles that a collector of `count` runs needs. */
  static room(targets: readonly Target[], count: number): number {
    return targets.reduce((sum, target) => sum + Sieve.room(target, count), MOMENTS_ROOM + BinCounter.ROOM);
  }

  /** @param scratch a block that others may use between calls */
  constructor(
    targets: readonly Target[],
    count: number,
    fences: Fences,
    private readonly moments: Block,
    private readonly scratch: Block,
  ) {
    writeBlock(moments, [0, 0, 0, Infinity, -Infinity]);
    this.counter = new BinCounter(blockFrom(moments, MOMENTS_ROOM), fences, scratch);
    let used = MOMENTS_ROOM + BinCounter.ROOM;
    this.sieves = targets.map((target) => {
      const sieve = new Sieve(target, blockFrom(moments, used));
      used += Sieve.room(target, count);
      return sieve;
    });
  }

  /** Takes in up to BLOCK values, none of them NaN. */
  add(x: Block, count: number): void {
    const values = this.addFinite(x, count) ? x : this.addWithInfinities(x, count);
    const min = this.below > 0 ? -Number.MAX_VALUE : valueAt(this.moments, LEAST);
    const max = this.above > 0 ? Number.MAX_VALUE : valueAt(this.moments, GREATEST);
    for (const sieve of this.sieves) sieve.add(values, count, min, max);
  }

  /** @param store makes a window's plain form */
  finish(store: (window: Draft, target: Target, isWhole: boolean) => Window): Digest {
    const { isWhole, below, above } = this;
    const isEmpty = valueAt(this.moments, COUNT) === 0;
    const moments = [0, 1, 2, 3, 4].map((field) => (isEmpty ? 0 : valueAt(this.moments, field) + 0));
    const windows = this.sieves.map((sieve) => store(sieve.finish(), sieve.target, isWhole));
    return { moments, bins: this.counter.finish(), isWhole, below, above, windows };
  }

  /** Returns false, having changed nothing, if a value is infinite. */
  private addFinite(x: Block, count: number): boolean {
    const { moments } = this;
    if (!kernel.accumulateColumn(moments, x, count)) return false;
    this.counter.add(x, count, valueAt(moments, LEAST), valueAt(moments, GREATEST));
    if (this.isWhole && !kernel.areWhole(x, count)) this.isWhole = false;
    return true;
  }

  /** Returns the values with the largest double for infinity. */
  private addWithInfinities(x: Block, count: number): Block {
    const [values, copy] = [view(x, count), view(this.scratch, count)];
    let finite = 0;
    for (let i = 0; i < count; i++) {
      if (values[i] === Infinity) this.above++;
      else if (values[i] === -Infinity) this.below++;
      else copy[finite++] = values[i];
    }
    if (finite > 0) this.addFinite(this.scratch, finite);
    for (let i = 0; i < count; i++)
      copy[i] = Math.max(-Number.MAX_VALUE, Math.min(values[i], Number.MAX_VALUE));
    return this.scratch;
  }
}
