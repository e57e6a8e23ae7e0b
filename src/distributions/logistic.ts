import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { logOneMinusExp } from '../special/probability.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { rescale } from './kernel-distribution.js';
import { LOCATION_AND_SCALE, LocationScale, locationScaleConstructor } from './location-scale.js';
import { UNIFORM } from './noise.js';
import { PointMass } from './point-mass.js';

/** log(p / (1 - p)), with its relative accuracy kept near 1/2. */
function logit(p: number): number {
  return p > 0.25 ? math.log1p((2 * p - 1) / (1 - p)) : math.log(p / (1 - p));
}

class Logistic extends LocationScale {
  get family(): string {
    return 'logistic';
  }

  get mean(): number {
    return this.location;
  }

  get variance(): number {
    return ((Math.PI * Math.PI) / 3) * this.scale * this.scale;
  }

  protected override get formulas(): CurveFormulas {
    const logPdf = 'z = -abs((x - location) / scale); z - 2 * log1p(exp(z)) - log(scale)';
    return {
      params: { location: this.location, scale: this.scale },
      logPdf,
      pdf: this.scale > 1e-3 ? 't = exp(-abs((x - location) / scale)); t / (t + 1)^2 / scale' : undefined,
      cdf: 'z = (x - location) / scale; t = exp(-abs(z)); (z < 0 ? t : 1) / (t + 1)',
      quantile: '(x > 0.25 ? log1p((2 * x - 1) / (1 - x)) : log(x / (1 - x))) * scale + location',
    };
  }

  protected innerDensity(x: number, log: boolean): number {
    const z = -Math.abs((x - this.location) / this.scale);
    const odds = math.exp(z);
    if (log) return z - 2 * math.log1p(odds) - math.log(this.scale);
    if (this.scale > 1e-3 || z > -700) return odds / ((odds + 1) * (odds + 1)) / this.scale;
    return math.exp(this.innerDensity(x, true));
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const z = (lower ? x - this.location : this.location - x) / this.scale;
    const odds = math.exp(-Math.abs(z));
    return log ? Math.min(z, 0) - math.log1p(odds) : (z < 0 ? odds : 1) / (odds + 1);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const z = log ? p - logOneMinusExp(p) : logit(p);
    return (lower ? z : -z) * this.scale + this.location;
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillLogistic(stream, out, count);
    rescale(out, count, this.scale, this.location);
  }
}

const FAMILY: Family = {
  name: 'logistic',
  title: 'Logistic',
  rName: 'logis',
  parameters: LOCATION_AND_SCALE,
  support: ['-Inf', 'Inf'],
  logDensity: 'z = -abs((x - location) * (1 / scale)); z - 2 * log1p(exp(z)) - log(scale)',
  tails: [
    'z = (x - location) / scale; t = exp(-abs(z)); scale > 0 ? (z < 0 ? t : 1) / (t + 1) : x >= location',
    'z = (x - location) / scale; t = exp(-abs(z)); scale > 0 ? (z > 0 ? t : 1) / (t + 1) : x < location',
  ],
  logTails: [
    'z = (x - location) / scale; (abs(z) - z) * -0.5 - log1p(exp(-abs(z)))',
    'z = (x - location) / scale; (abs(z) + z) * -0.5 - log1p(exp(-abs(z)))',
  ],
  quantile: '(p > 0.25 ? log1p((2 * p - 1) / (1 - p)) : log(p / (1 - p))) * scale + location',
  noises: { u: [UNIFORM] },
  draw: 'log(u / (1 - u)) * scale + location',
  create({ location, scale }) {
    const law = new Logistic(location, scale);
    return law.isDegenerate ? new PointMass(law, location) : law;
  },
};

/**
 * The logistic distribution, with distribution function 1 / (1 + exp(-z)) where z = (x - location) / scale.
 * Draws reach 36.7 scales.
 *
 * The density is exp(-z) / (scale (1 + exp(-z))^2).
 *
 * @example
 * rng.sample(logistic({ location: 3, scale: 0.5 }), 1000);
 */
export const logistic = /* @__PURE__ */ locationScaleConstructor(FAMILY, Logistic);
