import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { logProbability, logQuotient, plainProbability } from '../special/probability.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { rescale } from './kernel-distribution.js';
import { LOCATION_AND_SCALE, LocationScale, locationScaleConstructor } from './location-scale.js';
import { UNIFORM } from './noise.js';
import { PointMass } from './point-mass.js';

const LOG_PI = 1.1447298858494002;
/** Beyond this many scales the density is 1 / z^2 to the last bit, and its square nears overflow. */
const FAR = 1e100;

class Cauchy extends LocationScale {
  get family(): string {
    return 'cauchy';
  }

  get mean(): number {
    return Number.NaN;
  }

  get variance(): number {
    return Number.NaN;
  }

  private get isOrdinary(): boolean {
    return this.scale > 1e-3 && this.scale < FAR;
  }

  protected override get formulas(): CurveFormulas {
    const params = { location: this.location, scale: this.scale, c: LOG_PI, far: FAR };
    const falloff =
      'd = abs(x - location); z = d / scale; f = z < far ? log1p(z * z) : 2 * (log(d) - log(scale))';
    return {
      params,
      logPdf: `${falloff}; -f - c - log(scale)`,
      pdf: this.isOrdinary ? '1 / ((((x - location) / scale)^2 + 1) * (pi * scale))' : undefined,
    };
  }

  protected innerDensity(x: number, log: boolean): number {
    const distance = Math.abs(x - this.location);
    const z = distance / this.scale;
    if (!log && this.isOrdinary) return 1 / ((z * z + 1) * (Math.PI * this.scale));
    const logFalloff = z < FAR ? math.log1p(z * z) : 2 * (math.log(distance) - math.log(this.scale));
    const logDensity = -logFalloff - LOG_PI - math.log(this.scale);
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const distance = Math.abs(x - this.location);
    const isSmaller = lower === x < this.location;
    if (isSmaller && log && distance / this.scale > FAR) return logQuotient(this.scale, distance) - LOG_PI;
    const smaller = math.atan(this.scale / distance) / Math.PI;
    return log ? logProbability(smaller, isSmaller, false) : plainProbability(smaller, isSmaller, false);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const isSmaller = plainProbability(p, true, log) <= 0.5;
    const smaller = plainProbability(p, isSmaller, log);
    const distance =
      smaller > 1 / FAR
        ? math.cotangentOfPi(smaller) * this.scale
        : math.exp(math.log(this.scale) - LOG_PI - logProbability(p, isSmaller, log));
    return isSmaller === lower ? this.location - distance : this.location + distance;
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillCauchy(stream, out, count);
    rescale(out, count, this.scale, this.location);
  }
}

const FAMILY: Family = {
  name: 'cauchy',
  title: 'Cauchy',
  rName: 'cauchy',
  parameters: LOCATION_AND_SCALE,
  support: ['-Inf', 'Inf'],
  logDensity: '-log1p(((x - location) * (1 / scale))^2) - (log(scale) + 1.1447298858494002)',
  tails: [
    'scale > 0 ? atan2(scale, location - x) / pi : x >= location',
    'scale > 0 ? atan2(scale, x - location) / pi : x < location',
  ],
  quantile: `k = round(2 * p); t = tan(pi * (p - 0.5 * k));
    scale > 0 ? (k == 1 ? t : -1 / t) * scale + location : location`,
  noises: { u: [UNIFORM] },
  // tan(pi (u - 1/2)). The angle is reduced exactly to |t| <= pi / 4, where the ninth convergent of Lambert's
  // continued fraction for the tangent errs by less than 1e-18.
  draw: `k = round(2 * u); t = pi * (u - 0.5 * k); s = t * t;
    above = t * ((((s - 990) * s + 135135) * s - 4729725) * s + 34459425);
    below = (((45 * s - 13860) * s + 945945) * s - 16216200) * s + 34459425;
    (k == 1 ? above : -below) / (k == 1 ? below : above) * scale + location`,
  create({ location, scale }) {
    const law = new Cauchy(location, scale);
    return law.isDegenerate ? new PointMass(law, location, [location, location]) : law;
  },
};

/**
 * The Cauchy distribution, with density 1 / (pi scale (1 + z^2)) where z = (x - location) / scale.
 * It has no mean or variance: both are NaN. Draws reach 2.9e15 scales.
 *
 * @example
 * rng.sample(cauchy({ location: 3, scale: 0.5 }), 1000);
 */
export const cauchy = /* @__PURE__ */ locationScaleConstructor(FAMILY, Cauchy);
