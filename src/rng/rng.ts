import { checkOwned, owned } from '../engine/borrowed.js';
import * as kernel from '../engine/kernels.js';
import { Source } from '../engine/source.js';
import { withWorkspace } from '../engine/workspace.js';
import { COUNT, checkNoMoreOptions, checkNumber, type Ignored, invalid } from '../validation/arguments.js';
import { INSPECT, type Inspection, inspected } from '../validation/inspect.js';
import { advance } from './advance.js';
import { ALGORITHMS, type Algorithm } from './algorithms.js';
import { iterateBlocks } from './blocks.js';
import { type RngOptions, readRngOptions } from './options.js';
import { type ChoiceOptions, type Chosen, choose, type Population, shuffle } from './population.js';
import { allocateRows, copyRows, type Fillable, fillArray, fillDoubles } from './rows.js';
import { checkSampler, type Draw, notASampler, Sampler } from './sampler.js';
import { decode, encode, type SavedRng } from './saved-state.js';
import { childMessage, type Seed, seedMessage } from './seed.js';

const TAKES_NONE = 'It takes none: a seed goes to createRng, and parameters to the distribution.';

/** A seeded stream of random numbers. Make one with {@link createRng}. It is not for cryptography. */
export class Rng {
  /** The seed that this generator, or its first ancestor, was made from. */
  readonly seed: Seed;
  /** What makes its bits. */
  readonly algorithm: Algorithm;
  /** The indices of the `stream` calls that lead here from the seed. */
  readonly path: readonly number[];
  /** @internal */
  readonly source: Source;

  /** @internal */
  constructor(
    algorithm: Algorithm,
    seed: Seed,
    path: readonly number[],
    state?: number[],
    message = seedMessage(algorithm, seed, path),
  ) {
    this.seed = seed;
    this.algorithm = algorithm;
    this.path = path;
    this.source = new Source(ALGORITHMS.indexOf(algorithm), message, state);
  }

  /** One uniform in (0, 1): never 0 or 1. */
  random(): number {
    return this.source.uniform();
  }

  /** One value: a number, or a Float64Array for a multivariate distribution. */
  draw<Value extends Draw>(dist: Sampler<Value>, extra?: Ignored): Value {
    if (extra !== undefined) checkNoMoreOptions('rng.draw', extra, TAKES_NONE);
    if (dist instanceof Sampler) return dist.drawFrom(this.source);
    throw notASampler('rng.draw', 'dist', dist);
  }

  /** `n` values; for a multivariate distribution, `n` rows one after another. */
  sample(dist: Sampler, n: number, extra?: Ignored): Float64Array<ArrayBuffer> {
    checkNoMoreOptions('rng.sample', extra, TAKES_NONE);
    const { dimension } = checkSampler('rng.sample', 'dist', dist);
    const out = allocateRows('rng.sample', n, dimension);
    fillDoubles(this.source, dist, out);
    return out;
  }

  /** Fills `out` with what `sample` would give, and returns it. */
  fill<Out extends Fillable>(dist: Sampler, out: Out, extra?: Ignored): Out {
    checkNoMoreOptions('rng.fill', extra, TAKES_NONE);
    checkOwned('rng.fill', 'out', out);
    fillArray(this.source, checkSampler('rng.fill', 'dist', dist), out);
    return out;
  }

  /** What `sample` would give, as views of the engine's memory. Each is valid until the engine's next use. */
  blocks(dist: Sampler, n: number, extra?: Ignored): IterableIterator<Float64Array> {
    checkNoMoreOptions('rng.blocks', extra, TAKES_NONE);
    const sampler = checkSampler('rng.blocks', 'dist', dist);
    return iterateBlocks(this.source, sampler, checkNumber('rng.blocks', 'n', n, COUNT));
  }

  /** Puts an array or a typed array in random order, in place, and returns it. */
  shuffle<Items extends Population>(array: Items, extra?: Ignored): Items {
    // A Set's forEach passes each item twice.
    if ((extra as unknown) !== array)
      checkNoMoreOptions('rng.shuffle', extra, 'It takes none, and works in place; rng.choice makes a copy.');
    checkOwned('rng.shuffle', 'array', array);
    shuffle(this.source, array);
    return array;
  }

  /**
   * `size` of the items, by default as many as there are, in random order and without replacement unless asked.
   * The result is of the kind of `items`. A number n stands for 0 to n - 1, and gives a Float64Array.
   */
  choice<Items extends Population | number>(
    items: Items,
    size?: number,
    options?: ChoiceOptions,
    extra?: Ignored,
  ): Chosen<Items> {
    checkNoMoreOptions('rng.choice', extra);
    return choose(this.source, owned(items), size, options) as Chosen<Items>;
  }

  /** The next `n` raw 64-bit words. */
  words(n: number, extra?: Ignored): BigUint64Array<ArrayBuffer> {
    checkNoMoreOptions('rng.words', extra, TAKES_NONE);
    const { buffer } = allocateRows('rng.words', n, 1);
    withWorkspace((workspace) => {
      const block = workspace.block();
      const step = (count: number): void => kernel.takeWords(this.source.handle(), block, count);
      // As halves, because a word that passed through a double could lose the bits of a NaN.
      copyRows({ block, step }, 2, new Uint32Array(buffer), 'u32');
    });
    return new BigUint64Array(buffer);
  }

  /** The `index`-th independent child. It neither depends on nor moves this generator's position. */
  stream(index: number, extra?: Ignored): Rng {
    checkNoMoreOptions('rng.stream', extra, TAKES_NONE);
    checkNumber('rng.stream', 'index', index, COUNT);
    const message = childMessage(this.algorithm, this.source.seedWords, index);
    return new Rng(this.algorithm, this.seed, [...this.path, index + 0], undefined, message);
  }

  /** Skips `n` words, and returns this generator. PCG64 and Philox jump at once; the others walk. */
  advance(n: number | bigint): this {
    advance(this.source, this.algorithm, n);
    return this;
  }

  /** The generator and its position as plain JSON, for {@link restoreRng}. */
  save(): SavedRng {
    return encode({
      algorithm: this.algorithm,
      seed: this.seed,
      path: this.path,
      state: this.source.state(),
    });
  }

  /** So that `JSON.stringify(rng)` saves it. */
  toJSON(): SavedRng {
    return this.save();
  }

  /** @internal */
  [INSPECT](...how: Inspection): string | object {
    const { algorithm, seed, path } = this;
    return inspected('Rng ', { algorithm, seed, path }, '', how);
  }
}

export function checkRng(caller: string, rng: unknown): Rng {
  if (rng instanceof Rng) return rng;
  throw invalid(TypeError, caller, 'rng', 'a generator from createRng', rng);
}

/**
 * A generator. The same seed gives the same values on every machine.
 *
 * @example
 * createRng(42).sample(normal(), 1000);
 */
export function createRng(seed?: Seed | RngOptions, extra?: Ignored): Rng {
  const options = readRngOptions(seed, extra);
  return new Rng(options.algorithm, options.seed, []);
}

/** A generator that goes on from where `rng.save()` was called. It also takes the JSON as text. */
export function restoreRng(saved: SavedRng | string, extra?: Ignored): Rng {
  checkNoMoreOptions('restoreRng', extra, 'It takes none: the seed and the algorithm are the saved ones.');
  const { algorithm, seed, path, state } = decode(saved);
  return new Rng(algorithm, seed, path, state);
}
