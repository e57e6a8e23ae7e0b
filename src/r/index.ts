// R's own random numbers, for checking a port of a simulation number for number.
import { owned } from '../engine/borrowed.js';
import {
  type Constraint,
  checkChoice,
  checkNoMoreOptions,
  checkNumber,
  checkOptions,
  type Ignored,
} from '../validation/arguments.js';
import {
  CAUCHY,
  EXPONENTIAL,
  type Family,
  LOG_NORMAL,
  LOGISTIC,
  NORMAL,
  UNIFORM,
  WEIBULL,
} from './families.js';
import { sample } from './sample.js';
import { Stream } from './stream.js';
import { drawVariates, type Parameter } from './variates.js';

export type { Parameter };

const BY_POSITION = "It takes R's arguments, by position, and a seed goes to setSeed.";
const KINDS = ['Mersenne-Twister', 'Knuth-TAOCP-2002'] as const;
const NORMAL_KINDS = ['Inversion', 'Box-Muller'] as const;

/** The options of {@link setSeed}. */
export interface SeedOptions {
  /** R's `kind`, the generator of uniforms; default 'Mersenne-Twister'. */
  readonly kind?: (typeof KINDS)[number];
  /** R's `normal.kind`; default 'Inversion'. */
  readonly normalKind?: (typeof NORMAL_KINDS)[number];
}

/** The arguments of R's `sample` after the first. */
export type SampleArguments = [size?: number, replace?: boolean, prob?: ArrayLike<number> | null];

/** Functions that share one stream, with the arguments and defaults of their namesakes in R. */
export interface RStream {
  /** `n` uniform values, by default from 0 to 1. */
  runif(this: void, n: number, min?: Parameter, max?: Parameter): Float64Array;
  /** `n` normal values, by default with mean 0 and sd 1. */
  rnorm(this: void, n: number, mean?: Parameter, sd?: Parameter): Float64Array;
  /** `n` exponential values, by default with rate 1. */
  rexp(this: void, n: number, rate?: Parameter): Float64Array;
  /** `n` Cauchy values, by default with location 0 and scale 1. */
  rcauchy(this: void, n: number, location?: Parameter, scale?: Parameter): Float64Array;
  /** `n` logistic values, by default with location 0 and scale 1. */
  rlogis(this: void, n: number, location?: Parameter, scale?: Parameter): Float64Array;
  /** `n` Weibull values, by default with scale 1. */
  rweibull(this: void, n: number, shape: Parameter, scale?: Parameter): Float64Array;
  /** `n` log-normal values, whose logarithms by default have mean 0 and sd 1. */
  rlnorm(this: void, n: number, meanlog?: Parameter, sdlog?: Parameter): Float64Array;
  /** From 1 to x. */
  sample(this: void, x: number, ...rest: SampleArguments): Float64Array;
  sample<Item>(this: void, x: readonly Item[], ...rest: SampleArguments): Item[];
  sample<Items extends ArrayBufferView & ArrayLike<unknown>>(
    this: void,
    x: Items,
    ...rest: SampleArguments
  ): Items;
}

/** R's integers: -2^31 is its NA. */
const SEED: Constraint = {
  allowed: 'a whole number from -2147483647 to 2147483647',
  holds: (seed) => Number.isInteger(seed) && Math.abs(seed) <= 2147483647,
};

/**
 * The stream that follows `set.seed(seed, kind, normal.kind)` in R 3.6 and later.
 * @example const { runif, sample } = setSeed(42);
 */
export function setSeed(seed: number, options: SeedOptions = {}, extra?: Ignored): RStream {
  checkNumber('setSeed', 'seed', seed, SEED);
  checkOptions('setSeed', options, ['kind', 'normalKind'], extra);
  const { kind = 'Mersenne-Twister', normalKind = 'Inversion' } = options;
  const stream = new Stream(
    seed,
    checkChoice('setSeed', 'kind', kind, KINDS) === 'Knuth-TAOCP-2002',
    checkChoice('setSeed', 'normalKind', normalKind, NORMAL_KINDS) === 'Box-Muller',
  );
  const draw = (family: Family, n: number, p: Parameter, q: Parameter, extra: unknown): Float64Array => {
    checkNoMoreOptions(family.caller, extra, BY_POSITION);
    return drawVariates(stream, family, n, p, q);
  };
  return {
    runif: (n, min = 0, max = 1, extra?: unknown) => draw(UNIFORM, n, min, max, extra),
    rnorm: (n, mean = 0, sd = 1, extra?: unknown) => draw(NORMAL, n, mean, sd, extra),
    rexp: (n, rate = 1, extra?: unknown) => draw(EXPONENTIAL, n, 0, rate, extra),
    rcauchy: (n, location = 0, scale = 1, extra?: unknown) => draw(CAUCHY, n, location, scale, extra),
    rlogis: (n, location = 0, scale = 1, extra?: unknown) => draw(LOGISTIC, n, location, scale, extra),
    rweibull: (n, shape, scale = 1, extra?: unknown) => draw(WEIBULL, n, shape, scale, extra),
    rlnorm: (n, meanlog = 0, sdlog = 1, extra?: unknown) => draw(LOG_NORMAL, n, meanlog, sdlog, extra),
    sample: ((x: unknown, ...[size, replace, prob, extra]: [...SampleArguments, extra?: unknown]) => {
      checkNoMoreOptions('sample', extra, BY_POSITION);
      return sample(stream, owned(x), size, replace, prob);
    }) as RStream['sample'],
  };
}
