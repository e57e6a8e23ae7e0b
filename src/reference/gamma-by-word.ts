// The gamma and its kin, from one word a value.
import type { WordTwin } from './by-word.js';
import { keyedWord, toUniform } from './generators.js';
import { EXPONENTIAL, NORMAL, ziggurat } from './ziggurat.js';

/** Marsaglia and Tsang (2000), for shape + 1 if the shape is below 1. */
function core(key: bigint, shape: number): number {
  const d = shape < 1 ? shape + 2 / 3 : shape - 1 / 3;
  for (let word = key, place = -66; ; word = keyedWord(key, place - 1), place -= 2) {
    const z = ziggurat(NORMAL, word);
    const u = toUniform((((word >> 13n) & 1023n) << 54n) | (keyedWord(key, place) >> 10n));
    const t = z * (1 / 3 / Math.sqrt(d));
    const root = 1 + t;
    // The squeeze is part of the definition: at huge shapes the full test is all rounding.
    const isSure = (z * t) ** 2 < 12 * u * Math.min(1, root);
    if (isSure || Math.log1p(-u) < 3 * d * (Math.log1p(t) - t + t ** 2 / 2 - t ** 3 / 3))
      return root * root * (root * d);
  }
}

/** A unit for `decay`, in which it is finite at every shape. */
const UNIT = 2 ** 500;

/** A gamma is its core times exp(-decay). */
function decay(word: bigint, shape: number): number {
  return shape < 1 ? ziggurat(EXPONENTIAL, keyedWord(word, -65)) / Math.max(shape * UNIT, 1e-250) : 0;
}

/** The gamma of scale 1. */
export function gammaByWord(word: bigint, shape: number): number {
  return core(word, shape) * Math.exp(-decay(word, shape) * UNIT);
}

export const GAMMA_BY_WORD: Readonly<Record<string, WordTwin>> = {
  gamma(word, { shape, rate, scale = 1 / rate }) {
    if (shape === 0 || scale === 0) return 0;
    return scale === Infinity ? scale : gammaByWord(word, shape) * scale;
  },

  chiSquared: (word, { df }) => gammaByWord(word, df / 2) * 2,
};
