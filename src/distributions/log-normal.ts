import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { certainty } from '../special/probability.js';
import {
  checkNumber,
  checkOptions,
  FINITE_NON_NEGATIVE,
  type Ignored,
  NOT_NAN,
} from '../validation/arguments.js';
import type { CurveFormulas, Distribution } from './distribution.js';
import { KernelDistribution, rescale } from './kernel-distribution.js';
import { LOG_SQRT_2PI, normalQuantile, normalTail } from './normal.js';
import { PointMass } from './point-mass.js';

export interface LogNormalOptions {
  /** The mean of the logarithm; default 0. */
  readonly meanlog?: number;
  /** The standard deviation of the logarithm; default 1. */
  readonly sdlog?: number;
}

const KEYS = ['meanlog', 'sdlog'];
const LOG_DENSITY = 'y = log(x); z = (y - meanlog) / sdlog; value = -0.5 * z * z - y - (c + log(sdlog));';

class LogNormal extends KernelDistribution {
  constructor(
    private readonly meanlog: number,
    private readonly sdlog: number,
  ) {
    super();
  }

  get family(): string {
    return 'logNormal';
  }

  get parameters(): LogNormalOptions {
    return { meanlog: this.meanlog, sdlog: this.sdlog };
  }

  get mean(): number {
    return math.exp(this.meanlog + 0.5 * this.sdlog * this.sdlog);
  }

  get variance(): number {
    const square = this.sdlog * this.sdlog;
    const logShare = square < 1e-100 ? 2 * math.log(this.sdlog) : math.log(-math.expm1(-square));
    return math.exp(2 * (this.meanlog + square) + logShare);
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  protected override get formulas(): CurveFormulas {
    return {
      params: { meanlog: this.meanlog, sdlog: this.sdlog, c: LOG_SQRT_2PI },
      pdf: `${LOG_DENSITY} exp(value)`,
      logPdf: `${LOG_DENSITY} value`,
      cdf: 'pnorm((log(x) - meanlog) / sdlog)',
      quantile: 'exp(qnorm(x) * sdlog + meanlog)',
    };
  }

  protected innerDensity(x: number, log: boolean): number {
    if (x === 0) return certainty(false, log);
    const y = math.log(x);
    const z = (y - this.meanlog) / this.sdlog;
    const logDensity = -0.5 * z * z - y - (LOG_SQRT_2PI + math.log(this.sdlog));
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    return normalTail((math.log(x) - this.meanlog) / this.sdlog, lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    return math.exp(normalQuantile(p, lower, log) * this.sdlog + this.meanlog);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillNormal(stream, out, count);
    rescale(out, count, this.sdlog, this.meanlog);
    kernel.expBlock(out, out, count);
  }

  override drawFrom(source: Source): number {
    return math.exp(kernel.drawNormal(source.handle()) * this.sdlog + this.meanlog);
  }
}

/**
 * The log-normal distribution: exp of a normal. Draws beyond the range of a double are 0 or Infinity.
 *
 * @example
 * rng.sample(logNormal({ meanlog: 2, sdlog: 0.25 }), 1000);
 */
export function logNormal(options: LogNormalOptions = {}, extra?: Ignored): Distribution {
  checkOptions('logNormal', options, KEYS, extra);
  const { meanlog = 0, sdlog = 1 } = options;
  checkNumber('logNormal', 'meanlog', meanlog, NOT_NAN);
  checkNumber('logNormal', 'sdlog', sdlog, FINITE_NON_NEGATIVE);
  const dist = new LogNormal(meanlog, sdlog);
  return sdlog === 0 || !Number.isFinite(meanlog) ? new PointMass(dist, math.exp(meanlog)) : dist;
}
