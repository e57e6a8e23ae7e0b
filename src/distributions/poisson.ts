import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { gammaTail } from '../special/incomplete-gamma.js';
import { checkOptions, invalid } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import { POISSON } from './count-noise.js';
import { CountingDistribution, LARGEST_MEAN, MEAN_COUNT } from './counting.js';
import type { Family } from './family.js';
import { PointMass } from './point-mass.js';

const METHODS = ['auto', 'product'] as const;
type Method = (typeof METHODS)[number];

/** The options of {@link poisson}. */
export interface PoissonOptions {
  /** The mean, at most 2^52. */
  readonly lambda: number;
  /** Default 'auto'. The textbook 'product' reads lambda + 1 uniforms a value, and takes a lambda up to 100. */
  readonly method?: (typeof METHODS)[number];
}

const KEYS = ['lambda', 'method'];

/** @internal */
export class Poisson extends CountingDistribution {
  constructor(
    private readonly lambda: number,
    private readonly method: Method,
  ) {
    super();
  }

  get family(): string {
    return 'poisson';
  }

  get parameters(): object {
    return { lambda: this.lambda, method: this.method };
  }

  get mean(): number {
    return this.lambda;
  }

  get variance(): number {
    return this.lambda;
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  protected logMass(k: number): number {
    return math.logPoissonTerm(k, this.lambda);
  }

  protected innerTail(k: number, lower: boolean, log: boolean): number {
    return gammaTail(k + 1, this.lambda, !lower, log);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    if (this.method === 'product') kernel.fillPoissonByProduct(stream, out, count, this.lambda);
    else kernel.fillPoisson(stream, out, count, this.lambda);
  }

  override drawFrom(source: Source): number {
    if (this.method === 'product') return super.drawFrom(source);
    return kernel.drawPoisson(source.handle(), this.lambda);
  }
}

const FAMILY: Family = {
  name: 'poisson',
  title: 'Poisson',
  rName: 'pois',
  parameters: [{ name: 'lambda', range: MEAN_COUNT, example: 4 }],
  methods: METHODS,
  isDiscrete: true,
  support: ['0', 'Inf'],
  logDensity: '(x > 0 ? x * log(lambda) : 0) - lambda - lgamma(x + 1)',
  noises: { k: [POISSON, 'lambda'] },
  draw: 'k',
  create({ lambda }, method = 'auto') {
    if (method === 'product' && lambda > 100)
      throw invalid(RangeError, 'poisson', 'lambda', "a number from 0 to 100 with method 'product'", lambda);
    const law = new Poisson(lambda, method as Method);
    return lambda === 0 ? new PointMass(law, 0, [0, 0]) : law;
  },
};

/**
 * The Poisson distribution, with probability exp(-lambda) lambda^k / k! at k = 0, 1, ...
 *
 * @example
 * rng.sample(poisson({ lambda: 4 }), 1000);
 */
export const poisson = /* @__PURE__ */ constructorOf<PoissonOptions>(FAMILY, (options, extra) => {
  checkOptions('poisson', options, KEYS, extra);
  const { lambda, method } = options as PoissonOptions;
  const isOrdinary =
    typeof lambda === 'number' && lambda > 0 && lambda <= LARGEST_MEAN && method === undefined;
  return isOrdinary ? new Poisson(lambda, 'auto') : construct(FAMILY, options);
});
