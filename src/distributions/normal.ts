import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { KernelDistribution, rescale } from './kernel-distribution.js';
import { NORMAL } from './noise.js';
import { PointMass } from './point-mass.js';
import { FINITE_NON_NEGATIVE, NUMBER } from './ranges.js';

const METHODS = ['ziggurat', 'box-muller', 'inversion'] as const;
type Method = (typeof METHODS)[number];

/** The options of {@link normal}. */
export interface NormalOptions {
  /** Default 0. */
  readonly mean?: number;
  /** The standard deviation; default 1. */
  readonly sd?: number;
  /** Default 'ziggurat', the fastest. */
  readonly method?: (typeof METHODS)[number];
}

const KEYS = ['mean', 'sd', 'method'];

export const LOG_SQRT_2PI = 0.9189385332046728;

/** A tail of the standard normal. */
export function normalTail(z: number, lower: boolean, log: boolean): number {
  const below = lower ? z : -z;
  return log ? math.logPnorm(below) : math.pnorm(below);
}

/** A quantile of the standard normal. */
export function normalQuantile(p: number, lower: boolean, log: boolean): number {
  const z = log ? math.qnormLog(p) : math.qnorm(p);
  return lower ? z : 0 - z;
}

class Normal extends KernelDistribution {
  constructor(
    private readonly location: number,
    private readonly sd: number,
    private readonly method: Method,
  ) {
    super();
  }

  get family(): string {
    return 'normal';
  }

  get parameters(): NormalOptions {
    return { mean: this.location, sd: this.sd, method: this.method };
  }

  get mean(): number {
    return this.location;
  }

  get variance(): number {
    return this.sd * this.sd;
  }

  override get centreOfSymmetry(): number {
    return this.location;
  }

  override get isSmooth(): boolean {
    return true;
  }

  override get asNormal(): { mean: number; sd: number } {
    return { mean: this.location, sd: this.sd };
  }

  get support(): Interval {
    return REAL_LINE;
  }

  protected override get formulas(): CurveFormulas {
    return {
      params: { mean: this.location, sd: this.sd, c: LOG_SQRT_2PI },
      // Only a small sd can lift a density whose standard form has underflowed.
      pdf: this.sd > 1e-3 ? 'dnorm((x - mean) / sd) / sd' : undefined,
      logPdf: 'z = (x - mean) / sd; -0.5 * z * z - (c + log(sd))',
      cdf: 'pnorm((x - mean) / sd)',
      quantile: 'qnorm(x) * sd + mean',
    };
  }

  protected innerDensity(x: number, log: boolean): number {
    const z = (x - this.location) / this.sd;
    if (log) return -0.5 * z * z - (LOG_SQRT_2PI + math.log(this.sd));
    if (this.sd > 1e-3 || Math.abs(z) < 37) return math.dnorm(z) / this.sd;
    return math.exp(this.innerDensity(x, true));
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    return normalTail((x - this.location) / this.sd, lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    return normalQuantile(p, lower, log) * this.sd + this.location;
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    if (this.method === 'ziggurat') kernel.fillNormal(stream, out, count);
    else if (this.method === 'box-muller') kernel.fillNormalByBoxMuller(stream, out, count);
    else kernel.fillNormalByInversion(stream, out, count);
    rescale(out, count, this.sd, this.location);
  }

  override drawFrom(source: Source): number {
    if (this.method !== 'ziggurat') return super.drawFrom(source);
    return kernel.drawNormal(source.handle()) * this.sd + this.location;
  }
}

const FAMILY: Family = {
  name: 'normal',
  title: 'Normal',
  rName: 'norm',
  parameters: [
    { name: 'mean', range: NUMBER, default: 0, example: 0 },
    { name: 'sd', range: FINITE_NON_NEGATIVE, default: 1, example: 1 },
  ],
  methods: METHODS,
  support: ['-Inf', 'Inf'],
  logDensity: '-0.5 * ((x - mean) * (1 / sd))^2 - (log(sd) + 0.9189385332046728)',
  tails: ['sd > 0 ? pnorm((x - mean) / sd) : x >= mean', 'sd > 0 ? pnorm((mean - x) / sd) : x < mean'],
  quantile: 'qnorm(p) * sd + mean',
  noises: { z: [NORMAL] },
  draw: 'z * sd + mean',
  create({ mean, sd }, method = 'ziggurat') {
    const law = new Normal(mean, sd, method as Method);
    return Number.isFinite(mean) && sd > 0 ? law : new PointMass(law, mean);
  },
};

/**
 * The normal distribution, with density exp(-z^2 / 2) / (sd sqrt(2 pi)) where z = (x - mean) / sd.
 * Inversion reaches 8.2 standard deviations and Box-Muller 8.6; the ziggurat's tail goes to 12.6.
 * Box-Muller makes pairs and keeps no spare, so only even counts can be split without changing its values.
 *
 * @example
 * rng.sample(normal({ mean: 10, sd: 3 }), 1000);
 */
export const normal = /* @__PURE__ */ constructorOf<NormalOptions>(FAMILY, (options = {}, extra) => {
  checkOptions('normal', options, KEYS, extra);
  const { mean = 0, sd = 1, method } = options;
  const isOrdinary = Number.isFinite(mean) && Number.isFinite(sd) && sd > 0 && method === undefined;
  return isOrdinary ? new Normal(mean, sd, 'ziggurat') : construct(FAMILY, options);
});
