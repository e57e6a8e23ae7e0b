import { checkNumber, checkOptions, FINITE_NON_NEGATIVE, type Ignored } from '../validation/arguments.js';
import type { Distribution } from './distribution.js';
import { Gamma } from './gamma.js';
import { PointMass } from './point-mass.js';
import { halfOf } from './positive-family.js';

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

/**
 * The chi-squared distribution: the gamma with shape df / 2 and scale 2. With df 0 all the mass is at 0.
 *
 * @example
 * chiSquared({ df: 3 }).quantile(0.05, { lowerTail: false });
 */
export function chiSquared(options: ChiSquaredOptions, extra?: Ignored): Distribution {
  checkOptions('chiSquared', options, KEYS, extra);
  const df = checkNumber('chiSquared', 'df', options.df, FINITE_NON_NEGATIVE);
  const dist = new ChiSquared(df);
  return df === 0 ? new PointMass(dist, 0) : dist;
}
