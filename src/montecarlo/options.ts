import type { Formula, Params } from '../formula/index.js';
import { checkRng, createRng, type Rng } from '../rng/rng.js';
import { checkSeed, type Seed } from '../rng/seed.js';
import {
  type Constraint,
  checkBoolean,
  checkChoice,
  checkNumber,
  checkOptions,
  FINITE_POSITIVE,
} from '../validation/arguments.js';

const METHODS = ['plain', 'stratified', 'latin', 'sobol', 'vegas'] as const;
/** How an estimator places its points. */
export type Method = (typeof METHODS)[number];

/** A quantity with a known mean that varies with the integrand. */
export interface Control {
  /** The quantity, in the integrand's variables. */
  readonly f: Formula;
  /** Its exact mean; for `integrate`, its average over the box. */
  readonly mean?: number;
  /** For `integrate`, its exact integral, in place of `mean`. */
  readonly integral?: number;
}

/** A limit on the distance from the estimate to the ends of its interval. Meeting either is enough. */
export interface Tolerance {
  /** In the units of the estimate. */
  readonly absolute?: number;
  /** As a share of the estimate's size. */
  readonly relative?: number;
}

/** Where a call takes its random numbers from. Give at most one of the two. */
export interface SeedOptions {
  /** The same as `rng: createRng(seed)`. With neither, the seed comes from the system's entropy. */
  readonly seed?: Seed;
  /** A generator to draw from. It moves on, so the next call gives other values. */
  readonly rng?: Rng;
}

/** The options that `integrate`, `expectation` and `simulate` share. */
export interface EstimatorOptions extends SeedOptions {
  /** How many times to evaluate the integrand, at most; default 10^6, or 10^9 with a tolerance. */
  readonly n?: number;
  /** Named constants for the formulas. */
  readonly params?: Params;
  /** The interval's confidence level; default 0.95. */
  readonly level?: number;
  /** Stops as soon as the interval is this narrow. A number is an absolute tolerance. */
  readonly tolerance?: number | Tolerance;
  /** Whether to record the running estimate. */
  readonly trace?: boolean;
  /** Whether to pair each point with its mirror image. */
  readonly antithetic?: boolean;
  /** Control variates: quantities with known means, whose errors correct the estimate. */
  readonly controls?: Control | readonly Control[];
  /** Default 'plain'. */
  readonly method?: Method;
}

export interface Settings {
  readonly n: number;
  readonly level: number;
  readonly tolerance: Required<Tolerance> | undefined;
  readonly trace: boolean;
  readonly antithetic: boolean;
  readonly method: Method;
}

const KEYS = [
  'n',
  'seed',
  'rng',
  'params',
  'level',
  'tolerance',
  'trace',
  'antithetic',
  'controls',
  'method',
];

const EVALUATIONS: Constraint = {
  allowed: 'a whole number from 2 to 1e14',
  holds: (n) => Number.isInteger(n) && n >= 2 && n <= 1e14,
};
export const LEVEL: Constraint = {
  allowed: 'a probability between 0 and 1, such as 0.95',
  holds: (p) => p > 0 && p < 1,
};

function readTolerance(caller: string, tolerance: number | Tolerance): Required<Tolerance> {
  const limits = typeof tolerance === 'number' ? { absolute: tolerance } : tolerance;
  checkOptions(`${caller}: tolerance`, limits, ['absolute', 'relative']);
  const read = (key: keyof Tolerance): number =>
    limits[key] === undefined ? 0 : checkNumber(caller, `tolerance.${key}`, limits[key], FINITE_POSITIVE);
  const [absolute, relative] = [read('absolute'), read('relative')];
  if (absolute === 0 && relative === 0)
    throw new TypeError(`${caller}: tolerance needs absolute, relative or both.`);
  return { absolute, relative };
}

export function readSettings(
  caller: string,
  options: Omit<EstimatorOptions, 'rng'>,
  moreKeys: readonly string[],
): Settings {
  checkOptions(caller, options, [...KEYS, ...moreKeys]);
  const {
    tolerance,
    n = tolerance === undefined ? 1e6 : 1e9,
    level = 0.95,
    trace = false,
    antithetic = false,
    method = 'plain',
  } = options;
  return {
    n: checkNumber(caller, 'n', n, EVALUATIONS),
    level: checkNumber(caller, 'level', level, LEVEL),
    tolerance: tolerance === undefined ? undefined : readTolerance(caller, tolerance),
    trace: checkBoolean(caller, 'trace', trace),
    antithetic: checkBoolean(caller, 'antithetic', antithetic),
    method: checkChoice(caller, 'method', method, METHODS),
  };
}

export function readRng(caller: string, { seed, rng }: SeedOptions): Rng {
  if (rng === undefined) return createRng(seed === undefined ? seed : checkSeed(caller, seed));
  if (seed !== undefined) throw new TypeError(`${caller}: give seed or rng, but not both.`);
  return checkRng(caller, rng);
}

/** The parent of a job's streams: a generator seeded with two words of `rng`, the first on top. */
export function takeKey(rng: Rng): Rng {
  const [high, low] = rng.words(2);
  return createRng({ seed: (high << 64n) | low, algorithm: rng.algorithm });
}
