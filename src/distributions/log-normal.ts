import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { certainty } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { KernelDistribution, rescale } from './kernel-distribution.js';
import { NORMAL } from './noise.js';
import { LOG_SQRT_2PI, normalQuantile, normalTail } from './normal.js';
import { PointMass } from './point-mass.js';
import { FINITE_NON_NEGATIVE, NUMBER } from './ranges.js';

/** The options of {@link logNormal}. */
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

const FAMILY: Family = {
  name: 'logNormal',
  title: 'Log-normal',
  rName: 'lnorm',
  parameters: [
    { name: 'meanlog', range: NUMBER, default: 0, example: 0 },
    { name: 'sdlog', range: FINITE_NON_NEGATIVE, default: 1, example: 0.5 },
  ],
  support: ['0', 'Inf'],
  logDensity:
    '-0.5 * ((log(x) - meanlog) * (1 / sdlog))^2 - (x > 0 ? log(x) : 0) - (log(sdlog) + 0.9189385332046728)',
  tails: [
    'sdlog > 0 && abs(meanlog) < Inf ? pnorm((log(x) - meanlog) / sdlog) : x >= exp(meanlog)',
    'sdlog > 0 && abs(meanlog) < Inf ? pnorm((meanlog - log(x)) / sdlog) : x < exp(meanlog)',
  ],
  quantile: 'exp(qnorm(p) * sdlog + meanlog)',
  noises: { z: [NORMAL] },
  draw: 'exp(z * sdlog + meanlog)',
  create({ meanlog, sdlog }) {
    const law = new LogNormal(meanlog, sdlog);
    return Number.isFinite(meanlog) && sdlog > 0 ? law : new PointMass(law, math.exp(meanlog));
  },
};

/**
 * The log-normal distribution: exp of a normal. Draws beyond the range of a double are 0 or Infinity.
 *
 * The density for x > 0 is exp(-z^2 / 2) / (x sdlog sqrt(2 pi)), where z = (log(x) - meanlog) / sdlog.
 *
 * @example
 * rng.sample(logNormal({ meanlog: 2, sdlog: 0.25 }), 1000);
 */
export const logNormal = /* @__PURE__ */ constructorOf<LogNormalOptions>(FAMILY, (options = {}, extra) => {
  checkOptions('logNormal', options, KEYS, extra);
  const { meanlog = 0, sdlog = 1 } = options;
  const isOrdinary = Number.isFinite(meanlog) && Number.isFinite(sdlog) && sdlog > 0;
  return isOrdinary ? new LogNormal(meanlog, sdlog) : construct(FAMILY, options);
});
