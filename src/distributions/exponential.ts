import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { fromLogTail, logProbability } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { KernelDistribution, rescale } from './kernel-distribution.js';
import { EXPONENTIAL } from './noise.js';
import { PointMass } from './point-mass.js';
import { FINITE_NON_NEGATIVE } from './ranges.js';
import { RATE, type RateOrScale } from './scale.js';

const METHODS = ['ziggurat', 'inversion'] as const;
type Method = (typeof METHODS)[number];

/** The options of {@link exponential}. */
export interface ExponentialOptions extends RateOrScale {
  /** Default 'ziggurat', the faster. */
  readonly method?: (typeof METHODS)[number];
}

/** A law keeps its scale, however it was given. */
type ExponentialParameters = Required<Omit<ExponentialOptions, 'rate'>>;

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

const FAMILY: Family = {
  name: 'exponential',
  title: 'Exponential',
  rName: 'exp',
  parameters: [
    { name: 'rate', range: RATE, default: 1, example: 1 },
    { name: 'scale', range: FINITE_NON_NEGATIVE, example: 1 },
  ],
  variants: { scale: { replaces: 'rate', bindings: 'rate = 1 / scale' } },
  methods: METHODS,
  bindings: 'scale = 1 / rate',
  support: ['0', 'Inf'],
  logDensity: 'log(rate) - rate * x',
  tails: ['scale > 0 ? -expm1(-x / scale) : 1', 'scale > 0 ? exp(-x / scale) : 0'],
  quantile: '-log1p(-p) * scale',
  noises: { w: [EXPONENTIAL] },
  draw: 'w * scale',
  create({ rate, scale = 1 / rate }, method = 'ziggurat') {
    const law = new Exponential(scale, method as Method);
    return scale === 0 ? new PointMass(law, 0, [0, 0]) : law;
  },
};

/**
 * The exponential distribution, with density rate exp(-rate x) for x >= 0.
 * Inversion is -log(1 - u) / rate and reaches 36.7 means; the ziggurat's tail goes to 46.
 *
 * @example
 * rng.sample(exponential({ rate: 2 }), 1000);
 */
export const exponential = /* @__PURE__ */ constructorOf<ExponentialOptions, ExponentialParameters>(
  FAMILY,
  (options = {}, extra) => {
    checkOptions('exponential', options, KEYS, extra);
    const { rate, scale = 1, method } = options;
    const mean =
      rate === undefined ? scale : typeof rate === 'number' && options.scale === undefined ? 1 / rate : 0;
    const isOrdinary = Number.isFinite(mean) && mean > 0 && method === undefined;
    return isOrdinary ? new Exponential(mean, 'ziggurat') : construct(FAMILY, options);
  },
);
