import * as math from '../engine/math.js';
import type { Interval } from '../rng/sampler.js';
import { logQuotient } from '../special/probability.js';
import { constructorOf } from './construct.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { HazardLaw } from './hazard-law.js';
import { EXPONENTIAL } from './noise.js';
import {
  DRAWN_VALUE,
  ENDS,
  LOG_FACTOR,
  REDUCED,
  SHAPE_LOCATION_AND_SCALE,
  TailShape,
  type TailShapeOptions,
  VALUE,
} from './tail-shape.js';

class GeneralizedPareto extends HazardLaw<Required<TailShapeOptions>> {
  private readonly warp = new TailShape(this.values);

  get mean(): number {
    const { shape, location, scale } = this.values;
    return shape < 1 ? location + scale / (1 - shape) : Infinity;
  }

  get variance(): number {
    const { shape, scale } = this.values;
    if (shape >= 0.5) return shape < 1 ? Infinity : Number.NaN;
    const meanExcess = scale / (1 - shape);
    return meanExcess * ((0.5 * meanExcess) / (0.5 - shape));
  }

  get support(): Interval {
    return [this.values.location, this.values.shape < 0 ? this.warp.end : Infinity];
  }

  protected override get formulas(): CurveFormulas {
    const { params, reduced, value, logFactor } = this.warp.formulas;
    return {
      params,
      pdf: `${reduced}; exp(${logFactor})`,
      logPdf: `${reduced}; ${logFactor}`,
      cdf: `${reduced}; -expm1(-y)`,
      quantile: `y = -log1p(-x); ${value}`,
    };
  }

  protected hazard(x: number): number {
    return this.warp.reduced(x);
  }

  protected inverseHazard(hazard: number): number {
    return this.warp.value(hazard);
  }

  protected logTinyHazard(x: number): number {
    return logQuotient(x - this.values.location, this.values.scale);
  }

  protected inverseLogTinyHazard(logHazard: number): number {
    return this.values.location + math.exp(logHazard + math.log(this.values.scale));
  }

  protected logDensity(x: number): number {
    return this.warp.logFactor(this.warp.reduced(x));
  }
}

const FAMILY: Family = {
  name: 'generalizedPareto',
  title: 'Generalized Pareto',
  parameters: SHAPE_LOCATION_AND_SCALE,
  mustBeNamed: "R's packages take the location first, and the shape last.",
  bindings: ENDS,
  support: ['location', 'high'],
  logDensity: `${REDUCED}; ${LOG_FACTOR}`,
  tails: [`${REDUCED}; -expm1(-y)`, `${REDUCED}; exp(-y)`],
  quantile: `y = -log1p(-p); ${VALUE}`,
  noises: { y: [EXPONENTIAL] },
  draw: DRAWN_VALUE,
  create: ({ shape, location, scale }) => new GeneralizedPareto(FAMILY, { shape, location, scale }),
};

/**
 * The generalized Pareto distribution, of the excesses over a high threshold, `location`. Its upper tail is
 * (1 + shape z)^(-1 / shape) where z = (x - location) / scale >= 0, and exp(-z) at shape 0. The variance is infinite
 * from shape 1/2 and the mean from shape 1. For a shape above about 15, a draw whose z overflows is Infinity.
 *
 * The density is (1 + shape z)^(-1 / shape - 1) / scale.
 *
 * @example
 * rng.sample(generalizedPareto({ shape: 0.2, location: 100, scale: 30 }), 1000);
 */
export const generalizedPareto = /* @__PURE__ */ constructorOf<TailShapeOptions>(FAMILY);
