import * as math from '../engine/math.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { InverseGammaLaw } from '../special/gamma-law.js';
import { invertTail } from '../special/invert-tail.js';
import { certainty } from '../special/probability.js';
import { constructorOf } from './construct.js';
import { DescribedDistribution } from './described.js';
import type { Family } from './family.js';
import { GAMMA } from './gamma-noise.js';
import { FINITE_POSITIVE } from './ranges.js';

/** The options of {@link inverseGamma}. */
export interface InverseGammaOptions {
  /** Above 0. The upper tail falls as x^-shape. */
  readonly shape: number;
  /** The rate of the reciprocal's gamma distribution; default 1. */
  readonly scale?: number;
}

class InverseGamma extends DescribedDistribution<Required<InverseGammaOptions>> {
  private readonly law = new InverseGammaLaw(this.values.shape, this.values.scale);

  get mean(): number {
    const { shape, scale } = this.values;
    return shape > 1 ? scale / (shape - 1) : Infinity;
  }

  get variance(): number {
    const { shape } = this.values;
    if (shape > 2) return this.mean * (this.mean / (shape - 2));
    return shape > 1 ? Infinity : Number.NaN;
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  protected innerDensity(x: number, log: boolean): number {
    if (x === 0) return certainty(false, log);
    const logDensity = this.law.logKernel(x) - math.log(x);
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    return this.law.tail(x, lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    return invertTail(this.law, p, lower, log);
  }
}

const FAMILY: Family = {
  name: 'inverseGamma',
  title: 'Inverse gamma',
  parameters: [
    { name: 'shape', range: FINITE_POSITIVE, example: 3 },
    { name: 'scale', range: FINITE_POSITIVE, default: 1, example: 1 },
  ],
  support: ['0', 'Inf'],
  logDensity: '-(shape + 1) * log(x + (x == 0)) - scale / x + (shape * log(scale) - lgamma(shape))',
  noises: { g: [GAMMA, 'shape'] },
  draw: 'scale / g',
  create: ({ shape, scale }) => new InverseGamma(FAMILY, { shape, scale }),
};

/**
 * The inverse gamma distribution: `scale` over a gamma of scale 1. Its density is
 * scale^shape x^(-shape - 1) exp(-scale / x) / gamma(shape) for x > 0. The mean is Infinity up to shape 1; the variance
 * is NaN up to 1 and Infinity up to 2. With shapes below about 0.02 some gammas underflow, and those draws are Infinity.
 *
 * @example
 * rng.sample(inverseGamma({ shape: 3, scale: 2 }), 1000);
 */
export const inverseGamma = /* @__PURE__ */ constructorOf<InverseGammaOptions>(FAMILY);
