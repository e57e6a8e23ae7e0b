import type { Algorithm } from '../rng/algorithms.js';
import { type RngOptions, readRngOptions } from '../rng/options.js';
import { allocateRows } from '../rng/rows.js';
import { checkSampler, type Draw, type Sampler } from '../rng/sampler.js';
import type { Seed } from '../rng/seed.js';
import { COUNT, checkNumber } from '../validation/arguments.js';
import { INSPECT, type Inspection, inspected } from '../validation/inspect.js';
import { defaultGenerator, entropyOf, toUniform, type Words } from './generators.js';
import { numpyGenerator } from './numpy-generators.js';
import { drawAll, openSampler } from './samplers.js';

/** The twin of the engine's generator: the same methods and values, one word at a time. */
export class ReferenceRng {
  /** What makes its bits. */
  readonly algorithm: Algorithm;
  /** The seed that this generator, or its first ancestor, was made from. */
  readonly seed: Seed;
  /** The indices of the `stream` calls that lead here from the seed. */
  readonly path: readonly number[];
  /** @internal */
  readonly next: Words;

  /** @internal */
  constructor(algorithm: Algorithm, seed: Seed, path: readonly number[]) {
    this.algorithm = algorithm;
    this.seed = seed;
    this.path = path;
    this.next =
      algorithm === 'xoshiro256++'
        ? defaultGenerator(seed, path)
        : numpyGenerator(algorithm, entropyOf(seed, path));
  }

  /** One uniform in (0, 1). */
  random(): number {
    return toUniform(this.next());
  }

  /** One value: a number, or a Float64Array for a multivariate distribution. */
  draw<Value extends Draw>(dist: Sampler<Value>): Value {
    const values = this.sample(dist, 1);
    return (dist.isVector ? values : values[0]) as Value;
  }

  /** `n` values; for a multivariate distribution, `n` rows one after another. */
  sample(dist: Sampler, n: number): Float64Array {
    const out = allocateRows('rng.sample', n, checkSampler('rng.sample', 'dist', dist).dimension);
    return drawAll(openSampler(this.next, dist), n, out);
  }

  /** The next `n` raw 64-bit words. */
  words(n: number): BigUint64Array {
    return new BigUint64Array(allocateRows('rng.words', n, 1).buffer).map(() => this.next());
  }

  /** The `index`-th independent child. */
  stream(index: number): ReferenceRng {
    return new ReferenceRng(this.algorithm, this.seed, [
      ...this.path,
      checkNumber('rng.stream', 'index', index, COUNT),
    ]);
  }

  /** @internal */
  [INSPECT](...how: Inspection): string | object {
    const { algorithm, seed, path } = this;
    return inspected('ReferenceRng ', { algorithm, seed, path }, '', how);
  }
}

/** A generator in plain TypeScript, with the values of the engine's from the same seed. */
export function createRng(seed?: Seed | RngOptions): ReferenceRng {
  const options = readRngOptions(seed);
  return new ReferenceRng(options.algorithm, options.seed, []);
}
