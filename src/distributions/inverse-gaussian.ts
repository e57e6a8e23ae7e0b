import { InverseGaussianLaw } from '../special/inverse-gaussian-law.js';
import { certainty } from '../special/probability.js';
import { constructorOf } from './construct.js';
import { DescribedPositive } from './described-positive.js';
import type { Family } from './family.js';
import { NORMAL, UNIFORM } from './noise.js';
import { Range } from './ranges.js';

/** The options of {@link inverseGaussian}. */
export interface InverseGaussianOptions {
  /** The mean, from 1e-150 to 1e150. */
  readonly mean: number;
  /** Often written lambda, from 1e-150 to 1e150. The variance is mean^3 / shape. */
  readonly shape: number;
}

class InverseGaussian extends DescribedPositive<InverseGaussianOptions> {
  get mean(): number {
    return this.values.mean;
  }

  get variance(): number {
    const { mean, shape } = this.values;
    return mean * mean * (mean / shape);
  }

  protected get law(): InverseGaussianLaw {
    return new InverseGaussianLaw(this.values.mean, this.values.shape);
  }

  protected originDensity(log: boolean): number {
    return certainty(false, log);
  }
}

/** The quotient of two such numbers is far from overflow. */
const MODERATE = /* @__PURE__ */ new Range('a number from 1e-150 to 1e150', 1e-150, 1e150);

const FAMILY: Family = {
  name: 'inverseGaussian',
  title: 'Inverse Gaussian',
  parameters: [
    { name: 'mean', range: MODERATE, example: 1 },
    { name: 'shape', range: MODERATE, example: 3 },
  ],
  support: ['0', 'Inf'],
  logDensity:
    'x > 0 ? (0.5 * log(shape) - 0.9189385332046728) - 1.5 * log(x) - (0.5 * shape) * ((x - mean) / mean)^2 / x : -Inf',
  noises: { z: [NORMAL], u: [UNIFORM] },
  // Michael, Schucany and Haas (1976), with the two roots as mean / q and mean q so that neither cancels.
  // The minimum matters where the product overflows.
  draw: `w = z * z * (0.5 * mean / shape)
    q = w + 1 + min(sqrt(w * (w + 2)), w + 1)
    u * (q + 1) <= q ? mean / q : mean * q`,
  create: ({ mean, shape }) => new InverseGaussian(FAMILY, { mean, shape }),
};

/**
 * The inverse Gaussian, or Wald, distribution: the time that Brownian motion with drift takes to reach a level.
 * Its density is sqrt(shape / (2 pi x^3)) exp(-shape (x - mean)^2 / (2 mean^2 x)) for x > 0.
 *
 * @example
 * rng.sample(inverseGaussian({ mean: 1, shape: 3 }), 1000);
 */
export const inverseGaussian = /* @__PURE__ */ constructorOf<InverseGaussianOptions>(FAMILY);
