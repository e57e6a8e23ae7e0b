import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { fromLogTail, logProbability } from '../special/probability.js';
import { checkChoice, checkOptions, type Ignored } from '../validation/arguments.js';
import type { CurveFormulas, Distribution } from './distribution.js';
import { KernelDistribution, rescale } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';
import { type RateOrScale, readScale } from './scale.js';

const METHODS = ['ziggurat', 'inversion'] as const;
type Method = (typeof METHODS)[number];

export interface ExponentialOptions extends RateOrScale {
  /** Default 'ziggurat', the faster. */
  readonly method?: Method;
}

const KEYS = ['rate', 'scale', 'method'];

class Exponential extends KernelDistribution {
  constructor(
    private readonly scale: number,
    private readonly method: Method,
  ) {
    super();
  }

  get family(): string {
    return 'exponential';
  }

  get parameters(): ExponentialOptions {
    return { scale: this.scale, method: this.method };
  }

  get mean(): number {
    return this.scale;
  }

  get variance(): number {
    return this.scale * this.scale;
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  protected override get formulas(): CurveFormulas {
    return {
      params: { scale: this.scale },
      pdf: this.scale > 1e-3 ? 'exp(-x / scale) / scale' : undefined,
      logPdf: '-x / scale - log(scale)',
      cdf: '-expm1(-x / scale)',
      quantile: '-log1p(-x) * scale',
    };
  }

  protected innerDensity(x: number, log: boolean): number {
    const exponent = -x / this.scale;
    if (log) return exponent - math.log(this.scale);
    if (this.scale > 1e-3 || exponent > -700) return math.exp(exponent) / this.scale;
    return math.exp(this.innerDensity(x, true));
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const z = x / this.scale;
    if (lower && log && z < 1e-300) return math.log(x) - math.log(this.scale);
    return fromLogTail(-z, !lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    return -logProbability(p, !lower, log) * this.scale;
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    const isZiggurat = this.method === 'ziggurat';
    if (isZiggurat) kernel.fillExponential(stream, out, count);
    else kernel.fillLogComplement(stream, out, count);
    rescale(out, count, isZiggurat ? this.scale : -this.scale);
  }

  override drawFrom(source: Source): number {
    if (this.method !== 'ziggurat') return super.drawFrom(source);
    return kernel.drawExponential(source.handle()) * this.scale;
  }
}

/**
 * The exponential distribution, with density rate exp(-rate x) for x >= 0.
 * Inversion is -log(1 - u) / rate and reaches 36.7 means; the ziggurat's tail goes to 46.
 *
 * @example
 * rng.sample(exponential({ rate: 2 }), 1000);
 */
export function exponential(options: ExponentialOptions = {}, extra?: Ignored): Distribution {
  checkOptions('exponential', options, KEYS, extra);
  const { method = 'ziggurat' } = options;
  const scale = readScale('exponential', options);
  const dist = new Exponential(scale, checkChoice('exponential', 'method', method, METHODS));
  return scale === 0 ? new PointMass(dist, 0, [0, 0]) : dist;
}
