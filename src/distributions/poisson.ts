import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { gammaTail } from '../special/incomplete-gamma.js';
import {
  type Constraint,
  checkChoice,
  checkNumber,
  checkOptions,
  type Ignored,
} from '../validation/arguments.js';
import { CountingDistribution, MEAN_COUNT } from './counting.js';
import type { Distribution } from './distribution.js';
import { PointMass } from './point-mass.js';

const METHODS = ['auto', 'product'] as const;
type Method = (typeof METHODS)[number];

export interface PoissonOptions {
  /** The mean, at most 2^52. */
  readonly lambda: number;
  /** Default 'auto'. The textbook 'product' reads lambda + 1 uniforms a value, and takes a lambda up to 100. */
  readonly method?: Method;
}

const KEYS = ['lambda', 'method'];
const SMALL_MEAN: Constraint = {
  allowed: "a number from 0 to 100 with method 'product'",
  holds: (x) => x >= 0 && x <= 100,
};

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

/**
 * The Poisson distribution, with probability exp(-lambda) lambda^k / k! at k = 0, 1, ...
 *
 * @example
 * rng.sample(poisson({ lambda: 4 }), 1000);
 */
export function poisson(options: PoissonOptions, extra?: Ignored): Distribution {
  checkOptions('poisson', options, KEYS, extra);
  const method =
    options.method === undefined ? 'auto' : checkChoice('poisson', 'method', options.method, METHODS);
  const lambda = checkNumber(
    'poisson',
    'lambda',
    options.lambda,
    method === 'auto' ? MEAN_COUNT : SMALL_MEAN,
  );
  const dist = new Poisson(lambda, method);
  return lambda === 0 ? new PointMass(dist, 0, [0, 0]) : dist;
}
