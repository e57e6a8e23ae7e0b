import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { RatioLaw } from '../special/beta-law.js';
import { GammaLaw } from '../special/gamma-law.js';
import type { PositiveLaw } from '../special/invert-tail.js';
import { reciprocalLaw } from '../special/reciprocal-law.js';
import { checkNumber, checkOptions, type Ignored, POSITIVE } from '../validation/arguments.js';
import type { Distribution } from './distribution.js';
import { PointMass } from './point-mass.js';
import { densityAtZero, halfOf, PositiveFamily } from './positive-family.js';

export interface FisherFOptions {
  /** The numerator's degrees of freedom. */
  readonly df1: number;
  /** The denominator's degrees of freedom. */
  readonly df2: number;
}

const KEYS = ['df1', 'df2'];

class FisherF extends PositiveFamily {
  constructor(
    private readonly df1: number,
    private readonly df2: number,
  ) {
    super();
  }

  get family(): string {
    return 'fisherF';
  }

  get parameters(): FisherFOptions {
    return { df1: this.df1, df2: this.df2 };
  }

  get mean(): number {
    return this.df2 > 2 ? 1 + 2 / (this.df2 - 2) : Infinity;
  }

  get variance(): number {
    const { df1, df2, mean } = this;
    if (df2 > 4) return 2 * mean * mean * (1 / (df2 - 4) + (1 + 2 / (df2 - 4)) / df1);
    return df2 > 2 ? Infinity : Number.NaN;
  }

  protected get law(): PositiveLaw {
    const a = halfOf(this.df1);
    const b = halfOf(this.df2);
    if (b === Infinity) return new GammaLaw(a, 1, a);
    return a === Infinity ? reciprocalLaw(new GammaLaw(b, 1, b)) : new RatioLaw(a, b, 1);
  }

  protected originDensity(log: boolean): number {
    return densityAtZero(this.df1 / 2, 1, log);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillFisherF(stream, out, count, this.df1, this.df2);
  }
}

/**
 * Fisher's F distribution: the ratio of two chi-squared variables, each over its degrees of freedom. An infinite
 * df makes its part 1. The mean is Infinity up to df2 = 2; the variance is NaN up to 2 and Infinity up to 4.
 *
 * @example
 * fisherF({ df1: 5, df2: 12 }).cdf(3.1, { lowerTail: false });
 */
export function fisherF(options: FisherFOptions, extra?: Ignored): Distribution {
  checkOptions('fisherF', options, KEYS, extra);
  const df1 = checkNumber('fisherF', 'df1', options.df1, POSITIVE);
  const df2 = checkNumber('fisherF', 'df2', options.df2, POSITIVE);
  const dist = new FisherF(df1, df2);
  return df1 === Infinity && df2 === Infinity ? new PointMass(dist, 1) : dist;
}
