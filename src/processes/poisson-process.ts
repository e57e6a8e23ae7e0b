import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { BlockReader } from '../engine/transfer.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import type { Formula, Params } from '../formula/index.js';
import { checkRng, type Rng } from '../rng/rng.js';
import { allocateRows } from '../rng/rows.js';
import {
  type Constraint,
  checkNumber,
  checkOptions,
  FINITE_NON_NEGATIVE,
  FINITE_POSITIVE,
  type Ignored,
} from '../validation/arguments.js';
import type { CumulativeRate } from './cumulative-rate.js';
import { CALLER, LAST_TIME, MOST_EVENTS, VaryingRate } from './thinning.js';

/** The options of {@link poissonProcess}. */
export interface PoissonProcessOptions {
  /** Events in a unit of time: a number, or a formula in `t`. */
  readonly rate: number | Formula;
  /** The time at which to stop. */
  readonly until?: number;
  /** The number of events at which to stop. With both, it stops at the earlier. */
  readonly count?: number;
  /** For a formula, a number that the rate never exceeds. Left out, it is found. */
  readonly bound?: number;
  /** Named constants for the formula. */
  readonly params?: Params;
}

const EVENTS: Constraint = {
  allowed: 'a whole number from 0 to 1e9',
  holds: (count) => Number.isInteger(count) && count >= 0 && count <= MOST_EVENTS,
};
/** On the way to a count, thinning is given up after this many candidates in a row fail. */
const PATIENCE = 2e7;

/** The times of events, collected in order up to a count. */
class Arrivals {
  private times = new Float64Array(0);
  private length = 0;
  private readonly block: Block;
  private readonly reader: BlockReader;
  private readonly thin: ((count: number, bound: number) => number) | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly source: Source,
    private readonly rate: VaryingRate | undefined,
    private readonly wanted: number,
    until: number,
  ) {
    this.block = workspace.block();
    this.reader = new BlockReader(this.block);
    this.thin = rate?.open(workspace, source, this.block, until);
  }

  get isComplete(): boolean {
    return this.length === this.wanted;
  }

  get result(): Float64Array {
    return this.length === this.times.length ? this.times : this.times.slice(0, this.length);
  }

  /** Adds the events of a varying rate after `from` and up to `to`, in whichever way suits it. */
  search(from: number, to: number): void {
    const rate = this.rate as VaryingRate;
    let plan = rate.planFor(from, to, this.wanted === Infinity ? MOST_EVENTS : Infinity);
    if (typeof plan === 'number') {
      const stalled = this.collect(from, to, plan);
      if (stalled === undefined) return;
      plan = rate.planFor(stalled, to, 0);
      if (plan === 0) return;
      if (typeof plan === 'number') throw this.unreached(stalled);
    }
    this.invert(plan);
  }

  private invert(integral: CumulativeRate): void {
    const { total } = integral;
    if (!(total <= MOST_EVENTS)) throw tooMany(total);
    const shares = this.workspace.block();
    for (let share = 0; share < 1 && !this.isComplete; ) {
      const size = Math.min(BLOCK, withMargin(total * (1 - share)), this.wanted - this.length);
      kernel.fillExponential(this.source.handle(), shares, size);
      share = kernel.runningSums(shares, size, share, 1 / total, 0);
      const inside = share < 1 ? size : view(shares, size).findIndex((u) => !(u < 1));
      view(shares, size).fill(0.5, inside);
      integral.invert(this.block, shares, inside);
      this.keep(inside);
    }
  }

  private keep(count: number): void {
    this.reserve(this.length + count);
    this.reader.copyTo(this.times, this.length, count);
    this.length += count;
  }

  /**
   * Adds the events after `from` and up to `to`, from candidates that arrive at the rate `bound`.
   * @returns the time at which it gave up, if it did
   */
  collect(from: number, to: number, bound: number): number | undefined {
    const { block } = this;
    if (bound === 0) return undefined;
    if (this.wanted === Infinity && !(bound * (to - from) <= MOST_EVENTS)) throw tooMany(bound * (to - from));
    if (!this.thin) this.reserve(withMargin(bound * (to - from)));
    for (let time = from, failed = 0; time <= to && time < Infinity && !this.isComplete; ) {
      const size = Math.min(
        BLOCK,
        withMargin(bound * (to - time)),
        this.thin ? BLOCK : this.wanted - this.length,
      );
      kernel.fillExponential(this.source.handle(), block, size);
      time = kernel.runningSums(block, size, time, 1 / bound, 0);
      const inside =
        time <= to && time < Infinity ? size : view(block, size).findIndex((t) => t > to || t === Infinity);
      const kept = Math.min(this.thin?.(inside, bound) ?? inside, this.wanted - this.length);
      this.keep(kept);
      failed = kept > 0 ? 0 : failed + size;
      if (failed > PATIENCE && this.wanted < Infinity && time < to) return time;
    }
    return undefined;
  }

  unreached(time: number): RangeError {
    return new RangeError(
      `${CALLER}: only ${this.length} of count = ${this.wanted} events came by t = ${time}. The rate has died out, or the bound is far too high.`,
    );
  }

  private reserve(length: number): void {
    if (Math.min(length, this.wanted) <= this.times.length) return;
    const larger = allocateRows(CALLER, Math.min(Math.max(length, 2 * this.length), this.wanted, 1 << 30), 1);
    larger.set(this.times);
    this.times = larger;
  }
}

function tooMany(expected: number): RangeError {
  return new RangeError(`${CALLER}: rate times until must be at most 1e9; got ${expected}.`);
}

/** A count that a Poisson variable with this mean rarely exceeds. */
function withMargin(mean: number): number {
  return Math.ceil(mean + 4 * Math.sqrt(mean) + 4);
}

/**
 * The times of a Poisson process's events from time 0, in order.
 *
 * @example
 * poissonProcess(rng, { rate: 2, until: 100 });
 * poissonProcess(rng, { rate: '3 * cos(t)^2', count: 50 });
 */
export function poissonProcess(rng: Rng, options: PoissonProcessOptions, extra?: Ignored): Float64Array {
  const { source } = checkRng(CALLER, rng);
  checkOptions(CALLER, options, ['rate', 'until', 'count', 'bound', 'params'], extra);
  const { rate, params } = options;
  if (options.until === undefined && options.count === undefined)
    throw new TypeError(`${CALLER}: give until, count or both.`);
  const until =
    options.until === undefined ? Infinity : checkNumber(CALLER, 'until', options.until, FINITE_NON_NEGATIVE);
  const count = options.count === undefined ? Infinity : checkNumber(CALLER, 'count', options.count, EVENTS);
  const varying =
    typeof rate === 'string' || typeof rate === 'function' ? new VaryingRate(rate, params) : undefined;
  const given =
    options.bound === undefined ? undefined : checkNumber(CALLER, 'bound', options.bound, FINITE_POSITIVE);
  const bound = varying ? given : checkNumber(CALLER, 'rate', rate, FINITE_NON_NEGATIVE);
  if (!varying && given !== undefined && given < (bound as number)) {
    throw new RangeError(`${CALLER}: the bound ${given} is too low: the rate is ${bound}.`);
  }
  return withWorkspace((workspace) => {
    const arrivals = new Arrivals(workspace, source, varying, count, until);
    if (until === 0) return arrivals.result;
    if (bound !== undefined) {
      const stalled = arrivals.collect(0, until, bound);
      if (stalled !== undefined) throw arrivals.unreached(stalled);
    } else if (count === Infinity) arrivals.search(0, until);
    else {
      // The end is not known, so each of a row of doubling windows gets its own bound.
      const end = Math.min(until, LAST_TIME);
      for (
        let from = 0, to = Math.min(1, end);
        from < end && !arrivals.isComplete;
        from = to, to = Math.min(2 * to, end)
      ) {
        arrivals.search(from, to);
      }
    }
    if (until === Infinity && !arrivals.isComplete) throw arrivals.unreached(LAST_TIME);
    return arrivals.result;
  });
}
