import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { certainty } from '../special/probability.js';
import {
  type Constraint,
  checkNumber,
  checkOptions,
  type Ignored,
  invalid,
} from '../validation/arguments.js';
import type { CurveFormulas, Distribution } from './distribution.js';
import { FUZZ, firstReaching, shareOf } from './finite-law.js';
import { KernelDistribution } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';

export interface IntegersOptions {
  /** The smallest value; default 0. */
  readonly min?: number;
  /** The largest value, which is included. */
  readonly max: number;
}

const KEYS = ['min', 'max'];
const SAFE: Constraint = {
  allowed: 'a whole number from -(2^53 - 1) to 2^53 - 1',
  holds: (x) => Number.isSafeInteger(x),
};

class Integers extends KernelDistribution {
  constructor(
    private readonly first: number,
    private readonly last: number,
  ) {
    super();
  }

  get family(): string {
    return 'integers';
  }

  get parameters(): IntegersOptions {
    return { min: this.first, max: this.last };
  }

  override get discrete(): boolean {
    return true;
  }

  private get count(): number {
    return this.last - this.first + 1;
  }

  get mean(): number {
    return (this.first + this.last) / 2;
  }

  get variance(): number {
    return ((this.count - 1) * (this.count + 1)) / 12;
  }

  get support(): Interval {
    return [this.first, this.last];
  }

  protected override get formulas(): CurveFormulas {
    const { first, count } = this;
    return {
      params: { first, count },
      pdf: '(x == floor(x)) / count',
      cdf: '(floor(x) - first + 1) / count',
    };
  }

  override within(min: number, max: number): Distribution {
    return integers({ min, max });
  }

  protected innerDensity(x: number, log: boolean): number {
    return Number.isInteger(x) ? shareOf(1, this.count - 1, this.count, log) : certainty(false, log);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const below = Math.floor(x) - this.first + 1;
    const above = this.last - Math.floor(x);
    return lower ? shareOf(below, above, this.count, log) : shareOf(above, below, this.count, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    // In a huge range, the fuzz would span whole values.
    const fuzz = this.count < 1e12 ? FUZZ : 0;
    return firstReaching(this.support, (x) => this.innerTail(x, lower, log), p, lower, fuzz);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillIntegers(stream, out, count, this.first, this.last, 0);
  }

  override drawFrom(source: Source): number {
    return kernel.drawInteger(source.handle(), this.first, this.last);
  }
}

/**
 * Whole numbers from `min` to `max`, both included, all exactly as likely. The ends may be any safe integers.
 *
 * @example
 * rng.sample(integers({ min: 1, max: 6 }), 1000);
 */
export function integers(options: IntegersOptions, extra?: Ignored): Distribution {
  checkOptions('integers', options, KEYS, extra);
  const { min = 0, max } = options;
  // Adding 0 turns -0 into 0.
  const first = checkNumber('integers', 'min', min, SAFE) + 0;
  const last = checkNumber('integers', 'max', max, SAFE) + 0;
  if (last < first) throw invalid(RangeError, 'integers', 'max', `at least min, ${min}`, max);
  const dist = new Integers(first, last);
  return first === last ? new PointMass(dist, first) : dist;
}
