import { constructorOf } from './construct.js';
import type { Family } from './family.js';
import { ExtremeValue } from './generalized-extreme-value.js';
import { LOCATION_AND_SCALE } from './location-scale.js';
import { EXPONENTIAL } from './noise.js';
import { PointMass } from './point-mass.js';

/** The options of {@link gumbel}. */
export interface GumbelOptions {
  /** The mode; default 0. */
  readonly location?: number;
  /** Default 1. */
  readonly scale?: number;
}

/** Minus the logarithm of the lower tail. */
const RATE = 'rate = scale > 0 && abs(location) < Inf ? exp((location - x) / scale) : x < location ? Inf : 0';

const FAMILY: Family = {
  name: 'gumbel',
  title: 'Gumbel',
  parameters: LOCATION_AND_SCALE,
  support: ['-Inf', 'Inf'],
  logDensity: 'z = (location - x) * (1 / scale); z - exp(z) - log(scale)',
  tails: [`${RATE}; exp(-rate)`, `${RATE}; -expm1(-rate)`],
  quantile: 'location - scale * log(-log(p))',
  noises: { rate: [EXPONENTIAL] },
  draw: 'location - scale * log(rate)',
  create({ location, scale }) {
    const law = new ExtremeValue(FAMILY, { location, scale });
    return Number.isFinite(location) && scale > 0 ? law : new PointMass(law, location);
  },
};

/**
 * The Gumbel distribution of maxima, with distribution function exp(-exp(-z)) where z = (x - location) / scale.
 * Draws reach from z = -3.8 to about 40.
 *
 * The density is exp(-z - exp(-z)) / scale.
 *
 * @example
 * rng.sample(gumbel({ location: 50, scale: 12 }), 1000);
 */
export const gumbel = /* @__PURE__ */ constructorOf<GumbelOptions>(FAMILY);
