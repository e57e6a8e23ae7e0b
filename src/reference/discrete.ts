// Each counting family's sampler, as a function of the words that it reads.
import type { MultinomialOptions } from '../distributions/multinomial.js';
import { type Parameters, standardGamma, type Twin } from './continuous.js';
import { splitMix, toUniform, type Words } from './generators.js';
import { lgamma } from './special.js';
import { EXPONENTIAL, ziggurat } from './ziggurat.js';

/** The variances from which rejection replaces inversion: for a fixed law, and for one that changes at each value. */
const WIDE = 256;
const WIDE_IF_CHANGING = 32;

interface Law {
  readonly mean: number;
  readonly variance: number;
  logMass(k: number): number;
}

/** log(mean^k exp(-mean) / k!), without cancellation when both are large. */
export function logPoisson(k: number, mean: number): number {
  if (k <= 0) return k === 0 ? -mean : -Infinity;
  if (k < 200) return k * Math.log(mean) - mean - lgamma(k + 1);
  const t = (mean - k) / k;
  const gap = Math.abs(t) < 1e-4 ? t ** 2 / 2 - t ** 3 / 3 + t ** 4 / 4 : t - Math.log1p(t);
  return -k * gap - Math.log(2 * Math.PI * k) / 2 - 1 / (12 * k) + 1 / (360 * k ** 3);
}

export function logBinomial(k: number, size: number, p: number): number {
  return logPoisson(k, size * p) + logPoisson(size - k, size * (1 - p)) - logPoisson(size, size);
}

function poissonLaw(mean: number): Law {
  return { mean, variance: mean, logMass: (k) => logPoisson(k, mean) };
}

/** Adds probabilities from 0 up, or outward from the mean, until they reach u. */
function search({ mean, logMass }: Law, u: number): number | undefined {
  const start = mean < 16 ? 0 : Math.floor(mean);
  for (let step = 0, sum = 0; step < 2000; step++) {
    for (const k of step === 0 || step > start ? [start + step] : [start + step, start - step]) {
      sum += Math.exp(logMass(k));
      if (u <= sum) return k;
    }
  }
  return undefined;
}

/** The constants of transformed rejection, after Hörmann (1993). Where |u| <= 0.43, a v below `squeeze` is accepted. */
export function hatOf(variance: number): { a: number; b: number; height: number; squeeze: number } {
  const b = 1.15 + 2.53 * Math.sqrt(variance);
  const height = (2.84 + 6 / b) / Math.sqrt(2 * Math.PI);
  return { a: 0.0248 * b - 0.0873, b, height, squeeze: 0.915 - 5 / b };
}

function fromWord(word: bigint, law: Law, wide: number): number {
  const side = splitMix(word);
  let u = toUniform(word);
  if (law.variance < wide) {
    for (; ; u = toUniform(side())) {
      const k = search(law, u);
      if (k !== undefined) return k;
    }
  }
  // The squeeze only saves time, so it is left out.
  const { a, b, height } = hatOf(law.variance);
  const whole = Math.floor(law.mean);
  let v = (Number(word % 4096n) + toUniform(side())) / 4096;
  for (; ; u = toUniform(side()), v = toUniform(side())) {
    const s = Math.min(u, 1 - u);
    const k = whole + Math.floor(((2 * a) / s + b) * (u - 0.5) + (law.mean - whole + 0.5));
    if (Math.log((v * height) / (a / s ** 2 + b)) <= law.logMass(k)) return k;
  }
}

function binomial(word: bigint, size: number, p: number, q: number, wide: number): number {
  if (p > q) return size - binomial(word, size, q, p, wide);
  const logMass = (k: number): number => logBinomial(k, size, p);
  return fromWord(word, { mean: size * p, variance: size * p * (1 - p), logMass }, wide);
}

function hypergeometric(word: bigint, successes: number, failures: number, draws: number): number {
  const total = successes + failures;
  if (successes > failures) return draws - hypergeometric(word, failures, successes, draws);
  if (draws > total - draws) return successes - hypergeometric(word, successes, failures, total - draws);
  const [p, share] = [successes / total, draws / total];
  const logMass = (k: number): number =>
    logBinomial(k, successes, share) +
    logBinomial(draws - k, failures, share) -
    logBinomial(draws, total, share);
  return fromWord(word, { mean: draws * p, variance: draws * p * (1 - p) * (1 - share), logMass }, WIDE);
}

function negativeBinomial(next: Words, { size, prob, mu }: Parameters): number {
  const [p, q] = mu === undefined ? [prob, 1 - prob] : [size / (size + mu), mu / (size + mu)];
  if (q < 1e-305) return fromWord(next(), poissonLaw(mu), WIDE);
  const mean = (size * q) / p;
  if (mean / p >= WIDE || p < 0.05) {
    const lambda = standardGamma(next, size) * (q / p);
    return fromWord(next(), poissonLaw(lambda), WIDE_IF_CHANGING);
  }
  const logs = [size * (p < q ? Math.log(p) : Math.log1p(-q))];
  const logMass = (k: number): number => {
    for (let j = logs.length; j <= k; j++) logs[j] = logs[j - 1] + Math.log((q * (size + (j - 1))) / j);
    return logs[k];
  };
  return fromWord(next(), { mean, variance: mean / p, logMass }, WIDE);
}

export const DISCRETE: Readonly<Record<string, Twin>> = {
  bernoulli: (next, { prob }) => (toUniform(next()) < prob ? 1 : 0),

  geometric: (next, { prob }) => Math.floor(ziggurat(EXPONENTIAL, next()) * (-1 / Math.log1p(-prob))),

  binomial: (next, { size, prob }) => binomial(next(), size, prob, 1 - prob, WIDE),

  poisson(next, { lambda, method }) {
    if (method !== 'product') return fromWord(next(), poissonLaw(lambda), WIDE);
    let k = 0;
    for (let product = toUniform(next()); product > Math.exp(-lambda) && k < 1000; k++)
      product *= toUniform(next());
    return k;
  },

  negativeBinomial,

  hypergeometric: (next, { successes, failures, draws }) =>
    hypergeometric(next(), successes, failures, draws),
};

/** A block of multinomial rows, category after category: each takes a binomial share of the trials left. */
export function multinomialRows(
  next: Words,
  { size, weights }: MultinomialOptions,
  count: number,
): number[][] {
  const rows = Array.from({ length: count }, () => [size]);
  const largest = Array.from(weights).reduce((most, w) => Math.max(most, w));
  const shares = Array.from(weights, (w) => w / largest);
  const from = (j: number): number => shares.slice(j).reduceRight((sum, w) => sum + w, 0);
  for (let j = 0; j < weights.length - 1; j++) {
    const [p, q] = shares[j] === 0 ? [0, 1] : [shares[j] / from(j), from(j + 1) / from(j)];
    for (const row of rows) {
      const taken = binomial(next(), row[j], p, q, WIDE_IF_CHANGING);
      row.splice(j, 1, taken, row[j] - taken);
    }
  }
  return rows;
}
