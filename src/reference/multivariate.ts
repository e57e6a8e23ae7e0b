// Random points. A block draws all it needs for its first coordinate, then for its second, and so on; but the
// multivariate t and the copula draw point by point.
import { chiSquared } from '../distributions/chi-squared.js';
import type { Copula } from '../distributions/copula.js';
import type { Distribution } from '../distributions/distribution.js';
import type { MultivariateNormal } from '../distributions/multivariate-normal.js';
import type { MultivariateT } from '../distributions/multivariate-t.js';
import { studentT } from '../distributions/student-t.js';
import type { Sampler } from '../rng/sampler.js';
import { gammaParts } from './continuous.js';
import type { Words } from './generators.js';
import { NORMAL, ziggurat } from './ziggurat.js';

function byCoordinate<Part>(
  count: number,
  parameters: readonly number[],
  draw: (parameter: number) => Part,
): Part[][] {
  const columns = parameters.map((parameter) => Array.from({ length: count }, () => draw(parameter)));
  return columns[0].map((_, i) => columns.map((column) => column[i]));
}

/** The factor is taken from the distribution as one of its parameters. */
export function openMultivariateNormal(next: Words, sampler: Sampler): (count: number) => number[][] {
  const { mean, factor } = sampler as MultivariateNormal;
  return (count) =>
    byCoordinate(count, mean, () => ziggurat(NORMAL, next())).map((z) =>
      factor.map((row, i) => row.reduce((sum, entry, j) => sum + entry * z[j], 0) + mean[i]),
    );
}

/** The quantile of `law` at the probability of a t score. The engine's tables stand for this. */
export function quantileAtScore(law: Distribution, score: number, df: number): number {
  const lowerTail = score < 0;
  return law.quantile(studentT({ df }).cdf(score, { lowerTail }), { lowerTail });
}

/** F z sqrt(df / w). The first normal gives the chi-squared w, unless df is so large that the root is 1. */
function centredT(next: Words, factor: number[][], df: number): number[] {
  const stretch =
    df > 1e36 ? 1 : Math.sqrt(df / quantileAtScore(chiSquared({ df }), ziggurat(NORMAL, next()), Infinity));
  const z = factor.map(() => ziggurat(NORMAL, next()));
  return factor.map((row) => row.reduce((sum, entry, j) => sum + entry * z[j], 0) * stretch);
}

export function openMultivariateT(next: Words, sampler: Sampler): (count: number) => number[][] {
  const { factor, parameters } = sampler as MultivariateT;
  return (length) =>
    Array.from({ length }, () =>
      centredT(next, factor, parameters.df).map((t, j) => t + parameters.location[j]),
    );
}

export function openCopula(next: Words, sampler: Sampler): (count: number) => number[][] {
  const { factor, marginals, parameters } = sampler as Copula;
  const { df = Infinity } = parameters;
  return (length) =>
    Array.from({ length }, () =>
      centredT(next, factor, df).map((t, j) => quantileAtScore(marginals[j], t, df)),
    );
}

export function openDirichlet(next: Words, sampler: Sampler): (count: number) => number[][] {
  const { alpha } = sampler.parameters as Record<string, number[]>;
  const unit = Math.min(1, Math.max(...alpha));
  return (count) =>
    byCoordinate(count, alpha, (shape) => gammaParts(next, shape)).map((parts) => {
      const exponents = parts.map(({ exponential }, j) => exponential * (unit / alpha[j]));
      const least = Math.min(...exponents);
      const gammas = parts.map(({ core }, j) => core * Math.exp((least - exponents[j]) / unit));
      const sum = gammas.reduce((a, b) => a + b);
      return gammas.map((gamma) => gamma / sum);
    });
}
