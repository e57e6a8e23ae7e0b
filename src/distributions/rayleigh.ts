import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { logQuotient } from '../special/probability.js';
import { constructorOf } from './construct.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { HazardLaw } from './hazard-law.js';
import { rescale } from './kernel-distribution.js';
import type { Noise } from './noise.js';
import { PointMass } from './point-mass.js';
import { FINITE_NON_NEGATIVE } from './ranges.js';

/** The options of {@link rayleigh}. */
export interface RayleighOptions {
  /** The mode, which is also the standard deviation of each normal coordinate; default 1. */
  readonly scale?: number;
}

const RAYLEIGH: Noise = { fill: (out, words, count) => kernel.rayleighsFromWords(out, words, count) };

const HAZARD = 'z = x / scale; hazard = 0.5 * z * z';
const LOG_DENSITY = `${HAZARD}; logDensity = log(x) - 2 * log(scale) - hazard`;

class Rayleigh extends HazardLaw<Required<RayleighOptions>> {
  get mean(): number {
    return Math.sqrt(Math.PI / 2) * this.values.scale;
  }

  get variance(): number {
    return (2 - Math.PI / 2) * this.values.scale * this.values.scale;
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  protected override get formulas(): CurveFormulas {
    return {
      params: { ...this.values },
      pdf: `${LOG_DENSITY}; exp(logDensity)`,
      logPdf: `${LOG_DENSITY}; logDensity`,
      cdf: `${HAZARD}; -expm1(-hazard)`,
      quantile: 'sqrt(-log1p(-x)) * sqrt(2) * scale',
    };
  }

  protected hazard(x: number): number {
    const z = x / this.values.scale;
    return 0.5 * z * z;
  }

  protected inverseHazard(hazard: number): number {
    return Math.sqrt(hazard) * Math.SQRT2 * this.values.scale;
  }

  protected logTinyHazard(x: number): number {
    return 2 * logQuotient(x, this.values.scale) - Math.LN2;
  }

  protected inverseLogTinyHazard(logHazard: number): number {
    return math.exp(0.5 * (logHazard + Math.LN2) + math.log(this.values.scale));
  }

  protected logDensity(x: number): number {
    return math.log(x) - 2 * math.log(this.values.scale) - this.hazard(x);
  }

  /** The descriptor's draw, with one pass fewer. */
  override fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillRayleigh(stream, out, count);
    rescale(out, count, this.values.scale);
  }
}

const FAMILY: Family = {
  name: 'rayleigh',
  title: 'Rayleigh',
  parameters: [{ name: 'scale', range: FINITE_NON_NEGATIVE, default: 1, example: 1 }],
  support: ['0', 'Inf'],
  logDensity: 'log(x) - 0.5 * (x * (1 / scale))^2 - 2 * log(scale)',
  tails: [`${HAZARD}; scale > 0 ? -expm1(-hazard) : 1`, `${HAZARD}; scale > 0 ? exp(-hazard) : 0`],
  quantile: 'sqrt(-2 * log1p(-p)) * scale',
  noises: { radius: [RAYLEIGH] },
  draw: 'radius * scale',
  create({ scale }) {
    const law = new Rayleigh(FAMILY, { scale });
    return scale > 0 ? law : new PointMass(law, 0);
  },
};

/**
 * The Rayleigh distribution, with density x exp(-x^2 / (2 scale^2)) / scale^2 for x >= 0: the length of a vector of
 * two independent normals of mean 0. Draws reach 9.6 scales.
 *
 * @example
 * rng.sample(rayleigh({ scale: 2 }), 1000);
 */
export const rayleigh = /* @__PURE__ */ constructorOf<RayleighOptions>(FAMILY);
