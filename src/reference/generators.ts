// The default generator and its seeding, in BigInt arithmetic.
import type { Seed } from '../rng/seed.js';

/** Gives a stream's 64-bit words in order. */
export type Words = () => bigint;

export const MASK = 0xffffffffffffffffn;

export function rotateLeft(x: bigint, bits: bigint): bigint {
  return ((x << bits) | (x >> (64n - bits))) & MASK;
}

/** The top 52 bits of a word, as a midpoint in (0, 1). */
export function toUniform(word: bigint): number {
  return (Number(word >> 12n) + 0.5) / 2 ** 52;
}

/** xoshiro256++ (Blackman and Vigna, 2021). */
export function xoshiro([s0, s1, s2, s3]: readonly bigint[]): Words {
  return () => {
    const word = (rotateLeft((s0 + s3) & MASK, 23n) + s0) & MASK;
    [s0, s1, s2, s3] = [s0 ^ s3 ^ s1, s1 ^ s2 ^ s0, s2 ^ s0 ^ ((s1 << 17n) & MASK), rotateLeft(s3 ^ s1, 45n)];
    return word;
  };
}

/** SplitMix64 (Steele, Lea and Flood, 2014): the side stream on which a failed first try goes on. */
export function splitMix(position: bigint): Words {
  return () => {
    position = (position + 0x9e3779b97f4a7c15n) & MASK;
    const a = ((position ^ (position >> 30n)) * 0xbf58476d1ce4e5b9n) & MASK;
    const b = ((a ^ (a >> 27n)) * 0x94d049bb133111ebn) & MASK;
    return b ^ (b >> 31n);
  };
}

/** The word that many steps of SplitMix64 from a key. */
export function keyedWord(key: bigint, place: number): bigint {
  return splitMix((key + BigInt(place - 1) * 0x9e3779b97f4a7c15n) & MASK)();
}

/** The round function of SipHash (Aumasson and Bernstein, 2012), in place. */
function sipRounds(v: bigint[], rounds: number): void {
  const mix = (a: number, b: number, bits: bigint): void => {
    v[a] = (v[a] + v[b]) & MASK;
    v[b] = rotateLeft(v[b], bits) ^ v[a];
  };
  for (let i = 0; i < rounds; i++) {
    mix(0, 1, 13n);
    v[0] = rotateLeft(v[0], 32n);
    mix(2, 3, 16n);
    mix(0, 3, 21n);
    mix(2, 1, 17n);
    v[2] = rotateLeft(v[2], 32n);
  }
}

/** A whole number's 32-bit digits, lowest first. */
function digitsOf(size: bigint): bigint[] {
  const digits = [size & 0xffffffffn];
  for (let rest = size >> 32n; rest > 0n; rest >>= 32n) digits.push(rest & 0xffffffffn);
  return digits;
}

/** The seed's kind and length, its digits two to a word, then the path. */
function message(seed: Seed, path: readonly number[]): bigint[] {
  const [kind, digits] =
    typeof seed === 'string'
      ? [2n, seed.split('').map((unit) => BigInt(unit.charCodeAt(0)))]
      : seed < 0
        ? [1n, digitsOf(-BigInt(seed))]
        : [0n, digitsOf(BigInt(seed))];
  const words = [kind | (BigInt(digits.length) << 32n)];
  for (let i = 0; i < digits.length; i += 2) words.push(digits[i] | ((digits[i + 1] ?? 0n) << 32n));
  return [...words, ...path.map(BigInt)];
}

/** What NumPy's SeedSequence mixes for a seed and a spawn key. Text and negative seeds go in as their message. */
export function entropyOf(seed: Seed, path: readonly number[]): bigint[] {
  const isPlain = typeof seed !== 'string' && seed >= 0;
  const own = isPlain
    ? digitsOf(BigInt(seed))
    : message(seed, []).flatMap((word) => [word & 0xffffffffn, word >> 32n]);
  return [...own, ...[0n, 0n, 0n, 0n].slice(own.length), ...path.map(BigInt).flatMap(digitsOf)];
}

/** Four xoshiro256++ lanes that take turns, seeded by a sponge. */
export function defaultGenerator(seed: Seed, path: readonly number[]): Words {
  const v = [0x736f6d6570736575n, 0x646f72616e646f6dn, 0x6c7967656e657261n, 0x7465646279746573n];
  for (const word of message(seed, path)) {
    v[3] ^= word;
    sipRounds(v, 4);
    v[0] ^= word;
  }
  const lanes = [0, 1, 2, 3].map(() => {
    v[2] ^= 0xffn;
    sipRounds(v, 8);
    return xoshiro(v);
  });
  let turn = 0;
  return () => lanes[turn++ % 4]();
}
