import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import { wordAt, writeWords } from '../engine/transfer.js';
import { withWorkspace } from '../engine/workspace.js';
import {
  checkBigInteger,
  checkNoMoreOptions,
  checkOptions,
  type Ignored,
  invalid,
} from '../validation/arguments.js';
import { INSPECT, type Inspection, inspected } from '../validation/inspect.js';
import { type Affine, apply, repeat } from './affine.js';
import { primeFactors } from './primes.js';
import { allocateRows, copyRows } from './rows.js';

/** The options of {@link lcg}. */
export interface LcgOptions {
  /** The multiplier. */
  readonly a: number | bigint;
  /** The increment; default 0, which makes the generator multiplicative. */
  readonly c?: number | bigint;
  /** The modulus, from 2 to 2^64. */
  readonly m: number | bigint;
  /** The state before the first output; default 1. */
  readonly seed?: number | bigint;
}

/** The cycle that a congruential generator falls into. */
export interface Period {
  /** The length of the cycle: a bigint if m is above 2^53. */
  readonly period: number | bigint;
  /** The steps from the seed to the first state of the cycle. */
  readonly tail: number;
}

/** Park and Miller's (1988) minimal standard: `lcg({ ...MINSTD, seed })`. */
export const MINSTD = {
  /** The multiplier. */
  a: 16_807,
  /** The increment. */
  c: 0,
  /** The modulus. */
  m: 2_147_483_647,
} as const;
/** IBM's RANDU, whose triples lie on 15 planes: `lcg({ ...RANDU, seed })`, with an odd seed. */
export const RANDU = {
  /** The multiplier. */
  a: 65_539,
  /** The increment. */
  c: 0,
  /** The modulus. */
  m: 2_147_483_648,
} as const;

/** After the first few, each state comes from the one this far back. */
const LAG = 8;
const TAKES_NONE = 'It takes none: a seed goes to lcg.';
const BELOW_ONE = 1 - Number.EPSILON / 2;

function writeMap(block: Block, { a, c, m }: Affine): Block {
  writeWords(block, [a, c, m, (a << 64n) / m]);
  return block;
}

/** x -> (a x + c) mod m. Each call of `states` or `uniforms` goes on from the last. */
export class Lcg {
  private state: bigint;
  private readonly leap: Affine;

  /** @internal */
  constructor(
    private readonly map: Affine,
    private readonly seed: bigint,
  ) {
    this.state = seed;
    this.leap = repeat(map, BigInt(LAG));
  }

  private get isWide(): boolean {
    return this.map.m > 1n << 53n;
  }

  /** The next `n` states, the seed not among them: a BigUint64Array if m is above 2^53. */
  states(n: number, extra?: Ignored): Float64Array | BigUint64Array {
    checkNoMoreOptions('lcg.states', extra, TAKES_NONE);
    const out = allocateRows('lcg.states', n, 1);
    if (!this.isWide)
      return this.run(out, (block, count) => kernel.congruentialRatios(block, count, 1, Infinity));
    return new BigUint64Array(this.run(out).buffer);
  }

  /** The next `n` states over m, in [0, 1). */
  uniforms(n: number, extra?: Ignored): Float64Array {
    checkNoMoreOptions('lcg.uniforms', extra, TAKES_NONE);
    const out = allocateRows('lcg.uniforms', n, 1);
    return this.run(out, (block, count) =>
      kernel.congruentialRatios(block, count, Number(this.map.m), BELOW_ONE),
    );
  }

  /**
   * The cycle that the seed falls into. Absorption at 0 is a period of 1. No state is visited: the period
   * divides m phi(m), so prime factors are taken out of that while the rest still brings a state back.
   */
  period(): Period {
    const { map } = this;
    const returnsAfter = (steps: bigint, x: bigint): boolean => apply(repeat(map, steps), x) === x;
    const primes = primeFactors(map.m);
    const factors = [
      ...primes,
      ...primes,
      ...[...new Set(primes)].flatMap((prime) => primeFactors(prime - 1n)),
    ];
    let period = factors.reduce((product, factor) => product * factor);
    // A tail is no longer than the highest power of a prime in m.
    let tail = 0;
    let onCycle = this.seed;
    for (; !returnsAfter(period, onCycle); tail++) onCycle = apply(map, onCycle);
    for (const factor of factors) if (returnsAfter(period / factor, onCycle)) period /= factor;
    return { period: this.isWide ? period : Number(period), tail };
  }

  private run(out: Float64Array<ArrayBuffer>, convert?: (block: Block, count: number) => void): Float64Array {
    withWorkspace((workspace) => {
      const block = workspace.block();
      const single = writeMap(workspace.block(4), this.map);
      const leap = writeMap(workspace.block(4), this.leap);
      const step = (count: number): void => {
        writeWords(block, [apply(this.map, this.state)]);
        kernel.congruentialStates(block, 1, Math.min(LAG, count), 1, single);
        kernel.congruentialStates(block, LAG, count, LAG, leap);
        this.state = wordAt(block, count - 1);
        convert?.(block, count);
      };
      copyRows({ block, step }, 2, new Uint32Array(out.buffer), 'u32');
    });
    return out;
  }

  /** @internal */
  [INSPECT](...how: Inspection): string | object {
    return inspected('Lcg ', { ...this.map, seed: this.seed }, '', how);
  }
}

/**
 * The textbook linear congruential generator, exact for any modulus up to 2^64. It is for study, not for use.
 *
 * @example
 * lcg({ a: 5, c: 12, m: 16, seed: 10 }).states(4); // 14, 2, 6, 10
 */
export function lcg(options: LcgOptions, extra?: Ignored): Lcg {
  checkOptions('lcg', options, ['a', 'c', 'm', 'seed'], extra);
  const { c: increment = 0, seed: start = 1 } = options;
  const m = checkBigInteger('lcg', 'm', options.m, 2n, 1n << 64n);
  const a = checkBigInteger('lcg', 'a', options.a, 1n) % m;
  const c = checkBigInteger('lcg', 'c', increment, 0n) % m;
  const seed = checkBigInteger('lcg', 'seed', start, 0n) % m;
  if (c === 0n && seed === 0n) {
    const allowed = `from 1 to ${m - 1n}, since a multiplicative generator (c = 0) never leaves 0`;
    throw invalid(RangeError, 'lcg', 'seed', allowed, start);
  }
  return new Lcg({ a, c, m }, seed);
}
