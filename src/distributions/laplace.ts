import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';
import { plainProbability } from '../special/probability.js';
import { constructorOf } from './construct.js';
import { DescribedDistribution } from './described.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { LOCATION_AND_SCALE, type LocationScaleOptions } from './location-scale.js';
import type { Noise } from './noise.js';
import { PointMass } from './point-mass.js';

const LAPLACE: Noise = { fill: (out, words, count) => kernel.laplacesFromWords(out, words, count) };

const LOG_DENSITY = '-abs(x - location) / scale - (log(2) + log(scale))';
const FAR_TAIL = 'far = 0.5 * exp(-abs(x - location) / scale)';
/** The same for degenerate parameters too, and without abs, whose slope of 0 would spoil a gradient at the centre. */
const SIDE = `isBelow = x < location
  far = scale > 0 && abs(location) < Inf ? 0.5 * exp((isBelow ? x - location : location - x) / scale) : 0`;
const QUANTILE = 'z = log(2 * (p < 0.5 ? p : 1 - p)); (p < 0.5 ? z : -z) * scale + location';

class Laplace extends DescribedDistribution<Required<LocationScaleOptions>> {
  get mean(): number {
    return this.values.location;
  }

  get variance(): number {
    return 2 * this.values.scale * this.values.scale;
  }

  override get centreOfSymmetry(): number {
    return this.values.location;
  }

  get support(): Interval {
    return REAL_LINE;
  }

  protected override get formulas(): CurveFormulas {
    return {
      params: { ...this.values },
      pdf: this.values.scale > 1e-3 ? `${FAR_TAIL}; far / scale` : `exp(${LOG_DENSITY})`,
      logPdf: LOG_DENSITY,
      cdf: `${FAR_TAIL}; x < location ? far : 1 - far`,
      quantile: `p = x; ${QUANTILE}`,
    };
  }

  protected innerDensity(x: number, log: boolean): number {
    const { location, scale } = this.values;
    const exponent = -Math.abs(x - location) / scale;
    // Only a small scale can lift a density whose standard form has underflowed.
    if (!log && scale > 1e-3) return (0.5 * math.exp(exponent)) / scale;
    const logDensity = exponent - (Math.LN2 + math.log(scale));
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const { location, scale } = this.values;
    const exponent = -Math.abs(x - location) / scale;
    const far = 0.5 * math.exp(exponent);
    if (x < location === lower) return log ? exponent - Math.LN2 : far;
    return log ? math.log1p(-far) : 1 - far;
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const isSmaller = p < (log ? -Math.LN2 : 0.5);
    const z = log && isSmaller ? p + Math.LN2 : math.log(2 * plainProbability(p, isSmaller, log));
    return (isSmaller === lower ? z : -z) * this.values.scale + this.values.location;
  }
}

const FAMILY: Family = {
  name: 'laplace',
  title: 'Laplace',
  parameters: LOCATION_AND_SCALE,
  support: ['-Inf', 'Inf'],
  logDensity: '-abs(x - location) * (1 / scale) - (log(2) + log(scale))',
  tails: [`${SIDE}; isBelow ? far : 1 - far`, `${SIDE}; isBelow ? 1 - far : far`],
  quantile: QUANTILE,
  noises: { z: [LAPLACE] },
  draw: 'z * scale + location',
  create({ location, scale }) {
    const law = new Laplace(FAMILY, { location, scale });
    return Number.isFinite(location) && scale > 0 ? law : new PointMass(law, location);
  },
};

/**
 * The Laplace, or double exponential, distribution, with density exp(-|x - location| / scale) / (2 scale).
 * Draws reach 46 scales.
 *
 * @example
 * rng.sample(laplace({ location: 3, scale: 0.5 }), 1000);
 */
export const laplace = /* @__PURE__ */ constructorOf<LocationScaleOptions>(FAMILY);
