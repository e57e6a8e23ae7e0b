// The gamma and its kin, from one word a value.
import type { WordTwin } from './by-word.js';
import { keyedWord, toUniform } from './generators.js';
import { qnorm } from './special.js';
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

/** Two gammas, each over its divisor, and both over the first's exp(-decay), so that they do not both underflow. */
function gammaPair(word: bigint, a: number, b: number, divisors = [1, 1]): [number, number] {
  const partner = keyedWord(word, -64);
  const factor = Math.exp((decay(word, a) - decay(partner, b)) * UNIT);
  return [core(word, a) / divisors[0], (core(partner, b) / divisors[1]) * factor];
}

function betaByWord(word: bigint, a: number, b: number): number {
  if (a === Infinity) return b === Infinity ? 0.5 : 1;
  const [x, y] = gammaPair(word, a, b);
  return x / (x + y);
}

function clamp(x: number, low: number, high: number): number {
  return Math.min(Math.max(x, low), high);
}

/** sqrt(df / chi-squared). */
function studentFactor(word: bigint, df: number): number {
  if (df === Infinity) return 1;
  const shape = Math.max(df / 2, 1e-300);
  return Math.sqrt(shape / core(word, shape)) * Math.exp(decay(word, shape) * (UNIT / 2));
}

export const GAMMA_BY_WORD: Readonly<Record<string, WordTwin>> = {
  gamma(word, { shape, rate, scale = 1 / rate }) {
    if (shape === 0 || scale === 0) return 0;
    return scale === Infinity ? scale : gammaByWord(word, shape) * scale;
  },

  inverseGamma: (word, { shape, scale }) => scale / gammaByWord(word, shape),

  beta: (word, { shape1, shape2 }) => betaByWord(word, shape1, shape2),

  pert(word, { min, mode, max, shape }) {
    const width = max - min;
    if (width === 0) return min;
    const share = betaByWord(word, 1 + shape * ((mode - min) / width), 1 + shape * ((max - mode) / width));
    return Math.min(min + width * share, max);
  },

  studentT(word, { df, location, scale }) {
    if (scale === 0 || !Number.isFinite(location)) return location;
    return ziggurat(NORMAL, word) * studentFactor(keyedWord(word, -1), df) * scale + location;
  },

  fisherF(word, { df1, df2 }) {
    const [a, b] = [Math.min(df1 / 2, 1e40), Math.min(df2 / 2, 1e40)];
    const [x, y] = gammaPair(word, a, b, [Math.max(a, 1), Math.max(b, 1)]);
    return (x / y) * clamp(Math.min(df2, 2) / Math.min(df1, 2), 1e-300, 1e300);
  },

  studentizedRange(word, { nmeans, df }) {
    const logBelowGreatest = ziggurat(EXPONENTIAL, word) * (-1 / nmeans);
    const shareBelowLeast = -Math.expm1(ziggurat(EXPONENTIAL, keyedWord(word, -1)) * (-1 / (nmeans - 1)));
    const greatest = -qnorm(-Math.expm1(logBelowGreatest));
    const least = qnorm(shareBelowLeast * Math.exp(logBelowGreatest));
    return (greatest - least) * studentFactor(keyedWord(word, -2), df);
  },
};
