import type { LcgOptions } from '../rng/lcg.js';

/** The congruential generator as its textbook definition. */
export function lcg({ a, c = 0, m, seed = 1 }: LcgOptions): {
  /** The next `n` states, the seed not among them. */
  states(n: number): bigint[];
} {
  let x = BigInt(seed);
  const next = (): bigint => {
    x = (BigInt(a) * x + BigInt(c)) % BigInt(m);
    return x;
  };
  return { states: (n) => Array.from({ length: n }, next) };
}
