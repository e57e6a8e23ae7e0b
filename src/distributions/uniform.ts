import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { logProbability, plainProbability } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { CurveFormulas, Distribution } from './distribution.js';
import type { Family } from './family.js';
import { KernelDistribution } from './kernel-distribution.js';
import { UNIFORM } from './noise.js';
import { PointMass } from './point-mass.js';
import { FINITE } from './ranges.js';

/** The options of {@link uniform}. */
export interface UniformOptions {
  /** Default 0. */
  readonly min?: number;
  /** Default 1. */
  readonly max?: number;
}

const KEYS = ['min', 'max'];

class Uniform extends KernelDistribution {
  private readonly width: number;

  constructor(
    private readonly min: number,
    private readonly max: number,
  ) {
    super();
    this.width = max - min;
  }

  get family(): string {
    return 'uniform';
  }

  get parameters(): UniformOptions {
    return { min: this.min, max: this.max };
  }

  get mean(): number {
    return this.min + this.width / 2;
  }

  get variance(): number {
    return this.width * (this.width / 12);
  }

  override get isSmooth(): boolean {
    return true;
  }

  override get isStandardUniform(): boolean {
    return this.min === 0 && this.max === 1;
  }

  override within(min: number, max: number): Distribution {
    return uniform({ min, max });
  }

  get support(): Interval {
    return [this.min, this.max];
  }

  protected override get formulas(): CurveFormulas {
    const params = { low: this.min, high: this.max, width: this.width };
    const quantile = 'x <= 0.5 ? low + x * width : high - (1 - x) * width';
    return { params, pdf: '1 / width', logPdf: '0 - log(width)', cdf: '(x - low) / width', quantile };
  }

  protected innerDensity(_x: number, log: boolean): number {
    return log ? 0 - math.log(this.width) : 1 / this.width;
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const wanted = (lower ? x - this.min : this.max - x) / this.width;
    if (!log) return wanted;
    const other = (lower ? this.max - x : x - this.min) / this.width;
    return logProbability(Math.min(wanted, other), wanted <= other, false);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const below = plainProbability(p, lower, log);
    if (below <= 0.5) return this.min + below * this.width;
    return this.max - plainProbability(p, !lower, log) * this.width;
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    if (this.width === 1 && this.min === 0) kernel.takeUniforms(stream, out, count);
    else kernel.takeScaledUniforms(stream, out, count, this.width, this.min);
  }

  override drawFrom(source: Source): number {
    return source.uniform() * this.width + this.min;
  }
}

const FAMILY: Family = {
  name: 'uniform',
  title: 'Uniform',
  rName: 'unif',
  parameters: [
    { name: 'min', range: FINITE, default: 0, example: 0 },
    { name: 'max', range: FINITE, default: 1, example: 1 },
  ],
  requires: [
    { name: 'max', test: 'max >= min', allowed: 'at least min' },
    { name: 'max', test: 'max - min < Inf', allowed: 'such that max - min is finite' },
  ],
  support: ['min', 'max'],
  logDensity: '-log(max - min)',
  tails: ['max > min ? (x - min) / (max - min) : 1', 'max > min ? (max - x) / (max - min) : 0'],
  quantile: 'p <= 0.5 ? min + p * (max - min) : max - (1 - p) * (max - min)',
  noises: { u: [UNIFORM] },
  draw: 'u * (max - min) + min',
  create({ min, max }) {
    const law = new Uniform(min, max);
    return min === max ? new PointMass(law, min) : law;
  },
};

/**
 * The uniform distribution, with density 1 / (max - min). The standard one never gives 0 or 1; on other
 * intervals rounding can give an end. The width must be finite.
 *
 * @example
 * rng.sample(uniform({ min: -1, max: 1 }), 1000);
 */
export const uniform = /* @__PURE__ */ constructorOf<UniformOptions>(FAMILY, (options = {}, extra) => {
  checkOptions('uniform', options, KEYS, extra);
  const { min = 0, max = 1 } = options;
  const isOrdinary = typeof min === 'number' && typeof max === 'number' && min < max && max - min < Infinity;
  return isOrdinary ? new Uniform(min, max) : construct(FAMILY, options);
});
