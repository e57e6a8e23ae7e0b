import * as math from '../engine/math.js';
import type { Interval } from '../rng/sampler.js';
import { constructorOf } from './construct.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { HazardLaw } from './hazard-law.js';
import { EXPONENTIAL } from './noise.js';
import { FINITE_POSITIVE } from './ranges.js';

/** The options of {@link pareto}. */
export interface ParetoOptions {
  /** The tail index: only the moments of a lower order are finite. */
  readonly shape: number;
  /** The least value; default 1. */
  readonly scale?: number;
}

/** log(x / scale), accurate near 0 and finite where the quotient is not. */
const LOG_RATIO =
  'excess = (x - scale) / scale; logRatio = excess < Inf ? log1p(excess) : log(x) - log(scale)';
const LOG_DENSITY = `${LOG_RATIO}; logDensity = log(shape) - log(scale) - (shape + 1) * logRatio`;
/** The power is taken in two halves, so that it overflows only where the value does. */
const FROM_HAZARD = 'root = exp(hazard * (0.5 / shape)); scale * root * root';
const QUANTILE = `hazard = -log1p(-p); ${FROM_HAZARD}`;

class Pareto extends HazardLaw<Required<ParetoOptions>> {
  get mean(): number {
    const { shape, scale } = this.values;
    return shape > 1 ? scale * (shape / (shape - 1)) : Infinity;
  }

  get variance(): number {
    const { shape, scale } = this.values;
    if (shape <= 2) return shape > 1 ? Infinity : Number.NaN;
    const meanExcess = scale / (shape - 1);
    return meanExcess * (meanExcess * (shape / (shape - 2)));
  }

  get support(): Interval {
    return [this.values.scale, Infinity];
  }

  protected override get formulas(): CurveFormulas {
    return {
      params: { ...this.values },
      pdf: `${LOG_DENSITY}; exp(logDensity)`,
      logPdf: `${LOG_DENSITY}; logDensity`,
      cdf: `${LOG_RATIO}; -expm1(-shape * logRatio)`,
      quantile: `p = x; ${QUANTILE}`,
    };
  }

  private logRatio(x: number): number {
    const { scale } = this.values;
    const excess = (x - scale) / scale;
    return excess < Infinity ? math.log1p(excess) : math.log(x) - math.log(scale);
  }

  protected hazard(x: number): number {
    return this.values.shape * this.logRatio(x);
  }

  protected inverseHazard(hazard: number): number {
    const root = math.exp(hazard * (0.5 / this.values.shape));
    return this.values.scale * root * root;
  }

  protected logTinyHazard(x: number): number {
    return math.log(this.values.shape) + math.log(this.logRatio(x));
  }

  protected inverseLogTinyHazard(logHazard: number): number {
    const root = math.exp(0.5 * math.exp(logHazard - math.log(this.values.shape)));
    return this.values.scale * root * root;
  }

  protected logDensity(x: number): number {
    const { shape, scale } = this.values;
    return math.log(shape) - math.log(scale) - (shape + 1) * this.logRatio(x);
  }
}

const FAMILY: Family = {
  name: 'pareto',
  title: 'Pareto',
  parameters: [
    { name: 'shape', range: FINITE_POSITIVE, example: 3 },
    { name: 'scale', range: FINITE_POSITIVE, default: 1, example: 1 },
  ],
  mustBeNamed: "Stan's pareto takes the scale first, and BUGS's takes the shape first.",
  support: ['scale', 'Inf'],
  logDensity: '(log(shape) + shape * log(scale)) - (shape + 1) * log(x)',
  tails: [`${LOG_RATIO}; -expm1(-shape * logRatio)`, `${LOG_RATIO}; exp(-shape * logRatio)`],
  quantile: QUANTILE,
  noises: { hazard: [EXPONENTIAL] },
  draw: FROM_HAZARD,
  create: ({ shape, scale }) => new Pareto(FAMILY, { shape, scale }),
};

/**
 * The Pareto distribution, with upper tail (scale / x)^shape for x >= scale. The mean is infinite for a shape of 1 or
 * less. For a shape below about 0.06, draws beyond the range of a double are Infinity.
 *
 * The density is shape scale^shape / x^(shape + 1).
 *
 * @example
 * rng.sample(pareto({ shape: 2.5, scale: 1000 }), 1000);
 */
export const pareto = /* @__PURE__ */ constructorOf<ParetoOptions>(FAMILY);
