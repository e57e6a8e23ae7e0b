import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { logProbability, logQuotient, plainProbability } from '../special/probability.js';
import { checkNoMoreOptions, type Ignored } from '../validation/arguments.js';
import type { CurveFormulas, Distribution } from './distribution.js';
import { rescale } from './kernel-distribution.js';
import { LocationScale, type LocationScaleOptions } from './location-scale.js';
import { PointMass } from './point-mass.js';

const LOG_PI = 1.1447298858494002;
/** Beyond this many scales the density is 1 / z^2 to the last bit, and its square nears overflow. */
const FAR = 1e100;

class Cauchy extends LocationScale {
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

/**
 * The Cauchy distribution, with density 1 / (pi scale (1 + z^2)) where z = (x - location) / scale.
 * It has no mean or variance: both are NaN. Draws reach 2.9e15 scales.
 *
 * @example
 * rng.sample(cauchy({ location: 3, scale: 0.5 }), 1000);
 */
export function cauchy(options: LocationScaleOptions = {}, extra?: Ignored): Distribution {
  checkNoMoreOptions('cauchy', extra);
  const dist = new Cauchy('cauchy', options);
  return dist.isDegenerate ? new PointMass(dist, dist.location, [dist.location, dist.location]) : dist;
}
