import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { RatioLaw } from '../special/beta-law.js';
import { GammaLaw } from '../special/gamma-law.js';
import type { PositiveLaw } from '../special/invert-tail.js';
import { reciprocalLaw } from '../special/reciprocal-law.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { Family } from './family.js';
import { GAMMA_RATIO } from './gamma-noise.js';
import { PointMass } from './point-mass.js';
import { densityAtZero, halfOf, isOrdinary, PositiveFamily } from './positive-family.js';
import { POSITIVE } from './ranges.js';

/** The options of {@link fisherF}. */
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

const FAMILY: Family = {
  name: 'fisherF',
  title: "Fisher's F",
  rName: 'f',
  parameters: [
    { name: 'df1', range: POSITIVE, example: 5 },
    { name: 'df2', range: POSITIVE, example: 12 },
  ],
  support: ['0', 'Inf'],
  // In the smaller and larger shapes, for x or 1 / x. Stirling's formula takes over where the gamma functions cancel.
  logDensity: `isRising = df1 <= df2; small = (isRising ? df1 : df2) / 2; large = min(isRising ? df2 : df1, 1e100) / 2
    excess = large > 1e6 ? (large + small - 0.5) * log1p(small / large) - small :
      lgamma(large + small) - lgamma(large) - small * log(large)
    inside = ((isRising ? small : -small) - 1) * log(x) - (large + small) * log1p(small / large * (isRising ? x : 1 / x))
    x > 0 ? inside + (excess + small * log(small) - lgamma(small)) : df1 == 2 ? 0 : df1 < 2 ? Inf : -Inf`,
  // From 1e40 on, a gamma over its shape is 1 to the last bit.
  noises: { ratio: [GAMMA_RATIO, 'min(df1 / 2, 1e40)', 'min(df2 / 2, 1e40)'] },
  // The factor leaves the finite range only where the ratio is already 0 or infinite.
  draw: 'ratio * min(max(min(df2, 2) / min(df1, 2), 1e-300), 1e300)',
  create({ df1, df2 }) {
    const law = new FisherF(df1, df2);
    return df1 === Infinity && df2 === Infinity ? new PointMass(law, 1) : law;
  },
};

/**
 * Fisher's F distribution: the ratio of two chi-squared variables, each over its degrees of freedom. An infinite
 * df makes its part 1. The mean is Infinity up to df2 = 2; the variance is NaN up to 2 and Infinity up to 4.
 *
 * The density for x > 0 is r^(df1 / 2) (1 + r)^(-(df1 + df2) / 2) / (x B(df1 / 2, df2 / 2)), where r = x df1 / df2.
 *
 * @example
 * fisherF({ df1: 5, df2: 12 }).cdf(3.1, { lowerTail: false });
 */
export const fisherF = /* @__PURE__ */ constructorOf<FisherFOptions>(FAMILY, (options, extra) => {
  checkOptions('fisherF', options, KEYS, extra);
  const { df1, df2 } = options as FisherFOptions;
  return isOrdinary(df1) && isOrdinary(df2) ? new FisherF(df1, df2) : construct(FAMILY, options);
});
