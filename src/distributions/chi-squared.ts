import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { Family } from './family.js';
import { Gamma } from './gamma.js';
import { GAMMA } from './gamma-noise.js';
import { NONCENTRAL, NoncentralChiSquared } from './noncentral-chi-squared.js';
import { PointMass } from './point-mass.js';
import { halfOf, isOrdinary } from './positive-family.js';
import { FINITE_NON_NEGATIVE, Range } from './ranges.js';

/** The options of {@link chiSquared}. */
export interface ChiSquaredOptions {
  /** The degrees of freedom, which need not be whole. */
  readonly df: number;
  /** The non-centrality, from 0 to 1e15: the sum of the squared means of the normals. Without it the law is central. */
  readonly ncp?: number;
}

const KEYS = ['df', 'ncp'];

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
  parameters: [
    { name: 'df', range: FINITE_NON_NEGATIVE, example: 3 },
    { name: 'ncp', range: /* @__PURE__ */ new Range('a number from 0 to 1e15', 0, 1e15), example: 2 },
  ],
  variants: { ncp: NONCENTRAL },
  bindings: 'shape = df / 2',
  support: ['0', 'Inf'],
  logDensity: '(shape - 1) * log(x + (x == 0) * (df == 2)) - 0.5 * x - (shape * log(2) + lgamma(shape))',
  noises: { g: [GAMMA, 'shape'] },
  draw: 'g * 2',
  create({ df, ncp }) {
    const law = ncp === undefined ? new ChiSquared(df) : new NoncentralChiSquared(FAMILY, { df, ncp });
    return df === 0 && !(ncp / 2 > 0) ? new PointMass(law, 0) : law;
  },
};

/**
 * The chi-squared distribution: the gamma with shape df / 2 and scale 2. With df 0 all the mass is at 0.
 * With `ncp` it is non-central: df grows by twice a Poisson count of mean ncp / 2, so df 0 leaves exp(-ncp / 2) at 0.
 *
 * The central density for x > 0 is x^(df / 2 - 1) exp(-x / 2) / (2^(df / 2) gamma(df / 2)).
 *
 * @example
 * chiSquared({ df: 3 }).quantile(0.05, { lowerTail: false });
 */
export const chiSquared = /* @__PURE__ */ constructorOf<ChiSquaredOptions, ChiSquaredOptions>(
  FAMILY,
  (options, extra) => {
    checkOptions('chiSquared', options, KEYS, extra);
    const { df, ncp } = options as ChiSquaredOptions;
    return isOrdinary(df) && ncp === undefined ? new ChiSquared(df) : construct(FAMILY, options);
  },
);
