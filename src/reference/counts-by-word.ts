// The counts that take one word a value. A Poisson, binomial or hypergeometric one is its law's quantile at the word's uniform.
import type { WordTwin } from './by-word.js';
import { logBinomial, logPoisson } from './discrete.js';
import { uniformInteger } from './finite.js';
import { gammaByWord } from './gamma-by-word.js';
import { keyedWord, MASK, toUniform } from './generators.js';
import { qnorm } from './special.js';
import { EXPONENTIAL, ziggurat } from './ziggurat.js';

/** From this variance the Cornish-Fisher expansion is within 3e-16 of the cdf, and stands for it. */
const EXPANDS_FROM = 2 ** 30;

interface Law {
  /** The first four. */
  readonly cumulants: readonly [number, number, number, number];
  logMass(k: number): number;
  /** f(k + 1) / f(k). */
  ratio(k: number): number;
}

function expansion({ cumulants: [mean, variance, third, fourth] }: Law, u: number): number {
  const [w, sd] = [qnorm(u), Math.sqrt(variance)];
  const [skewness, kurtosis] = [third / sd ** 3, fourth / variance ** 2];
  const z =
    w +
    (skewness * (w ** 2 - 1)) / 6 +
    (kurtosis * (w ** 3 - 3 * w)) / 24 -
    (skewness ** 2 * (2 * w ** 3 - 5 * w)) / 36 -
    w / (24 * variance);
  return Math.floor(mean) + Math.floor((mean % 1) + 0.5 + sd * z);
}

/** The least k whose cdf reaches u. The probabilities are added from the far end of u's tail. */
function quantile(law: Law, u: number): number {
  const [mean, variance] = law.cumulants;
  if (!(mean > 0)) return 0;
  if (variance >= EXPANDS_FROM) return expansion(law, u);
  const step = u < 0.5 ? -1 : 1;
  let k = Math.floor(mean);
  let mass = Math.exp(law.logMass(k));
  const outward = (from: number): number => (step > 0 ? law.ratio(from) : 1 / law.ratio(from - 1));
  for (; k + step >= 0 && mass * outward(k) > 1e-40; k += step) mass *= outward(k);
  for (let sum = mass; sum < Math.min(u, 1 - u); sum += mass) {
    k -= step;
    mass /= outward(k);
  }
  return k;
}

export function poissonByWord(word: bigint, lambda: number): number {
  const law: Law = {
    cumulants: [lambda, lambda, lambda, lambda],
    logMass: (k) => logPoisson(k, lambda),
    ratio: (k) => lambda / (k + 1),
  };
  return quantile(law, toUniform(word));
}

export function binomialByWord(word: bigint, size: number, p: number): number {
  if (p > 0.5) return size - binomialByWord(MASK - word, size, 1 - p);
  const q = 1 - p;
  const variance = size * p * q;
  const law: Law = {
    cumulants: [size * p, variance, variance * (q - p), variance * (1 - 6 * p * q)],
    logMass: (k) => logBinomial(k, size, p),
    ratio: (k) => ((size - k) * p) / ((k + 1) * q),
  };
  return quantile(law, toUniform(word));
}

function hypergeometricByWord(word: bigint, successes: number, failures: number, draws: number): number {
  const total = successes + failures;
  if (successes > failures) return draws - hypergeometricByWord(MASK - word, failures, successes, draws);
  if (draws > total - draws)
    return successes - hypergeometricByWord(MASK - word, successes, failures, total - draws);
  const [p, share] = [successes / total, draws / total];
  const [kinds, parts] = [p * (1 - p), share * (1 - share)];
  const variance = (kinds * parts * total * total) / (total - 1);
  const law: Law = {
    // The last two are their limits in a large population, the only kind that needs them.
    cumulants: [
      draws * p,
      variance,
      variance * (1 - 2 * p) * (1 - 2 * share),
      variance * (1 - 6 * (kinds + parts) + 30 * kinds * parts),
    ],
    logMass: (k) =>
      logBinomial(k, successes, share) +
      logBinomial(draws - k, failures, share) -
      logBinomial(draws, total, share),
    ratio: (k) => ((successes - k) * (draws - k)) / ((k + 1) * (failures - draws + k + 1)),
  };
  return quantile(law, toUniform(word));
}

export const COUNTS_BY_WORD: Readonly<Record<string, WordTwin>> = {
  bernoulli: (word, { prob }) => (toUniform(word) < prob ? 1 : 0),
  binomial: (word, { size, prob }) => binomialByWord(word, size, prob),
  geometric: (word, { prob }) => Math.floor(ziggurat(EXPONENTIAL, word) * (-1 / Math.log1p(-prob))),
  hypergeometric: (word, { successes, failures, draws }) =>
    hypergeometricByWord(word, successes, failures, draws),
  integers: (word, { min, max }) => uniformInteger(() => word, min, max),
  negativeBinomial(word, { size, prob, mu }) {
    const shape = mu === undefined ? size : Math.min(Math.max(size, 1e-305), 1e40);
    const gamma = gammaByWord(word, shape);
    return poissonByWord(
      keyedWord(word, -1),
      mu === undefined ? gamma * ((1 - prob) / prob) : (gamma / shape) * mu,
    );
  },
  poisson: (word, { lambda }) => poissonByWord(word, lambda),
};
