import { checkChoice, checkNoMoreOptions, checkOptions, isRecord } from '../validation/arguments.js';
import { ALGORITHMS, type Algorithm, DEFAULT_ALGORITHM } from './algorithms.js';
import { checkSeed, entropySeed, type Seed } from './seed.js';

/** The options of `createRng`. */
export interface RngOptions {
  /** Left out, it comes from the system's entropy. */
  readonly seed?: Seed;
  /** What makes the bits; default 'xoshiro256++'. */
  readonly algorithm?: Algorithm;
}

export function readRngOptions(argument: unknown, extra?: unknown): Required<RngOptions> {
  // An algorithm's name is no key that `map` would pass.
  const surplus = ALGORITHMS.includes(extra as Algorithm) ? { algorithm: extra } : extra;
  checkNoMoreOptions('createRng', surplus, 'Write createRng({ seed, algorithm }).');
  const options = isRecord(argument) ? argument : { seed: argument };
  checkOptions('createRng', options, ['seed', 'algorithm']);
  const { seed, algorithm = DEFAULT_ALGORITHM } = options as RngOptions;
  return {
    algorithm: checkChoice('createRng', 'algorithm', algorithm, ALGORITHMS),
    seed: seed === undefined ? entropySeed() : checkSeed('createRng', seed),
  };
}
