import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { certainty } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { CurveFormulas, Distribution } from './distribution.js';
import type { Family } from './family.js';
import { FUZZ, firstReaching, shareOf } from './finite-law.js';
import { KernelDistribution } from './kernel-distribution.js';
import type { Noise } from './noise.js';
import { PointMass } from './point-mass.js';
import { Range } from './ranges.js';

/** The options of {@link integers}. */
export interface IntegersOptions {
  /** The smallest value; default 0. */
  readonly min?: number;
  /** The largest value, which is included. */
  readonly max: number;
}

const KEYS = ['min', 'max'];
const SAFE = /* @__PURE__ */ new Range(
  'a whole number from -(2^53 - 1) to 2^53 - 1',
  -9007199254740991,
  9007199254740991,
  true,
);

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

/** Its arguments are the two ends. */
const INTEGER: Noise = {
  fill: (out, words, count, args) => kernel.integersFromWords(out, words, count, args[0], args[1]),
};

const FAMILY: Family = {
  name: 'integers',
  title: 'Uniform integers',
  parameters: [
    { name: 'min', range: SAFE, default: 0, example: 1 },
    { name: 'max', range: SAFE, example: 6 },
  ],
  isDiscrete: true,
  requires: [{ name: 'max', test: 'max >= min', allowed: 'at least min' }],
  support: ['min', 'max'],
  logDensity: '-log(max - min + 1)',
  tails: ['(x - min + 1) / (max - min + 1)', '(max - x) / (max - min + 1)'],
  noises: { k: [INTEGER, 'min', 'max'] },
  draw: 'k',
  create: ({ min, max }) => lawOf(min, max),
};

function lawOf(min: number, max: number): Distribution {
  // Adding 0 turns -0 into 0.
  const law = new Integers(min + 0, max + 0);
  return min === max ? new PointMass(law, min + 0) : law;
}

/**
 * Whole numbers from `min` to `max`, both included, all exactly as likely. The ends may be any safe integers.
 *
 * The probability of each is 1 / (max - min + 1).
 *
 * @example
 * rng.sample(integers({ min: 1, max: 6 }), 1000);
 */
export const integers = /* @__PURE__ */ constructorOf<IntegersOptions>(FAMILY, (options, extra) => {
  checkOptions('integers', options, KEYS, extra);
  const { min = 0, max } = options as IntegersOptions;
  const isValid = Number.isSafeInteger(min) && Number.isSafeInteger(max) && min <= max;
  return isValid ? lawOf(min, max) : construct(FAMILY, options);
});
