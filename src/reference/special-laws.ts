// The twins by word of the families without closed forms.
import type { WordTwin } from './by-word.js';
import { sinOfTurns } from './continuous.js';
import { poissonByWord } from './counts-by-word.js';
import { gammaByWord } from './gamma-by-word.js';
import { keyedWord, splitMix, toUniform } from './generators.js';
import { NORMAL, ziggurat } from './ziggurat.js';

/** Michael, Schucany and Haas (1976). */
const inverseGaussian: WordTwin = (word, { mean, shape }) => {
  const z = ziggurat(NORMAL, word);
  const w = z * z * ((0.5 * mean) / shape);
  const q = w + 1 + Math.min(Math.sqrt(w * (w + 2)), w + 1);
  return toUniform(keyedWord(word, -1)) * (q + 1) <= q ? mean / q : mean * q;
};

/** Best and Fisher (1979), by the tangent of half the angle. */
const vonMises: WordTwin = (word, { mean, concentration: k }) => {
  const side = splitMix(word);
  const h = (k + 1) / (2 * k + 1);
  for (let proposer = word; ; proposer = side()) {
    const turns = (toUniform(proposer) - 0.5) / 2;
    const y = sinOfTurns(turns) / (sinOfTurns(0.25 - Math.abs(turns)) * Math.sqrt((2 * k) / h + 1));
    const g = h + 2 * k * ((y * y) / (y * y + 1));
    if (toUniform(side()) <= g * Math.exp(1 - g)) return 2 * Math.atan(y) + mean;
  }
};

/** Rejection from a hat with mass 1 at 1, and density x^-exponent from 1.5 on. It has no squeeze. */
const zipf: WordTwin = (word, { exponent, size = Infinity }) => {
  const side = splitMix(word);
  const power = exponent === 1 ? 1e-100 : 1 - exponent;
  const growth = Math.expm1(power * Math.log((size + 0.5) / 1.5));
  const stretch = 1 + Math.abs(power / growth) * Math.exp(-Math.log(1.5) * power);
  const lift = (step: number): number => Math.expm1(power * Math.log1p(step));
  let u = toUniform(word);
  let judge = (Number(word & 0xfffn) + toUniform(side())) / 4096;
  for (; u * stretch < 1; [u, judge] = [toUniform(side()), toUniform(side())]) {
    const x = 1.5 * Math.exp(Math.log1p(growth * (1 - u * stretch)) * (1 / power));
    const k = Math.min(Math.max(Math.round(x), 2), size);
    if (k > 1e100 || (judge * k * (lift(0.5 / k) - lift(-0.5 / k))) / power <= 1) return k;
  }
  return 1;
};

/** Central unless it has an `ncp`. */
const chiSquared: WordTwin = (word, { df, ncp }) => {
  if (ncp === undefined) return gammaByWord(word, df / 2) * 2;
  const key = keyedWord(word, -1);
  if (df < 1) return gammaByWord(key, df / 2 + poissonByWord(keyedWord(key, -1e12), ncp / 2)) * 2;
  return gammaByWord(key, (df - 1) / 2) * 2 + (ziggurat(NORMAL, word) + Math.sqrt(ncp)) ** 2;
};

export const SPECIAL_LAWS: Readonly<Record<string, WordTwin>> = {
  chiSquared,
  inverseGaussian,
  vonMises,
  zipf,
};
