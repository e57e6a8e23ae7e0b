import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { Family } from './family.js';
import { Gamma } from './gamma.js';
import { GAMMA } from './gamma-noise.js';
import { PointMass } from './point-mass.js';
import { halfOf, isOrdinary } from './positive-family.js';
import { FINITE_NON_NEGATIVE } from './ranges.js';

export interface ChiSquaredOptions {
  /** The degrees of freedom, which need not be whole. */
  readonly df: number;
}

const KEYS = ['df'];

class ChiSquared extends Gamma {
  constructor(private readonly df: number) {
    super(halfOf(df), 2);
  }

  override get family(): string {
    return 'chiSquared';
  }

  override get parameters(): ChiSquaredOptions {
    return { df: this.df };
  }
}

const FAMILY: Family = {
  name: 'chiSquared',
  title: 'Chi-squared',
  rName: 'chisq',
  parameters: [{ name: 'df', range: FINITE_NON_NEGATIVE, example: 3 }],
  bindings: 'shape = df / 2',
  support: ['0', 'Inf'],
  logDensity: '(shape - 1) * log(x + (x == 0) * (df == 2)) - 0.5 * x - (shape * log(2) + lgamma(shape))',
  noises: { g: [GAMMA, 'shape'] },
  draw: 'g * 2',
  create({ df }) {
    const law = new ChiSquared(df);
    return df === 0 ? new PointMass(law, 0) : law;
  },
};

/**
 * The chi-squared distribution: the gamma with shape df / 2 and scale 2. With df 0 all the mass is at 0.
 *
 * @example
 * chiSquared({ df: 3 }).quantile(0.05, { lowerTail: false });
 */
export const chiSquared = /* @__PURE__ */ constructorOf<ChiSquaredOptions>(FAMILY, (options, extra) => {
  checkOptions('chiSquared', options, KEYS, extra);
  const { df } = options as ChiSquaredOptions;
  return isOrdinary(df) ? new ChiSquared(df) : construct(FAMILY, options);
});
