// A draw from a law of arrays, as a function of one word. Element e has the keyed word at e.
import { copula } from '../../distributions/copula.js';
import { dirichlet } from '../../distributions/dirichlet.js';
import { multinomial } from '../../distributions/multinomial.js';
import { multivariateNormal } from '../../distributions/multivariate-normal.js';
import { normal } from '../../distributions/normal.js';
import { latentCorrelation } from '../../distributions/spearman.js';
import type { Law, Place } from '../../model/syntax/tree.js';
import { BY_WORD } from '../by-word.js';
import type { Parameters } from '../continuous.js';
import { keyedWord, toUniform } from '../generators.js';
import { quantileAtScore } from '../multivariate.js';
import type { Expressions } from './expressions.js';
import { elementLaws } from './laws.js';
import { asGrid, elementAt, fail, isGrid, numbersIn, use } from './values.js';

type Written = Law & { readonly kind: 'joint' };

const drawOf = (family: string, word: bigint, parameters: Record<string, number>): number =>
  BY_WORD[family](word, parameters as Parameters);

const sumOf = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Gammas over their sum. If all are tiny, each is drawn afresh as a power of a uniform, on the log scale. */
export function dirichletAt(alpha: readonly number[], word: bigint): number[] {
  let gammas = alpha.map((shape, i) => drawOf('gamma', keyedWord(word, i + 1), { shape, scale: 1 }));
  if (Math.max(...gammas) < 1e-250) {
    const least = Math.min(...alpha);
    const logs = alpha.map(
      (shape, i) => Math.log(toUniform(keyedWord(keyedWord(word, i + 1), -1))) * (least / shape),
    );
    gammas = logs.map((log) => Math.exp((log - Math.max(...logs)) / least));
  }
  const total = sumOf(gammas);
  return gammas.map((gamma) => gamma / total);
}

/** Each category parts the trials that are left with the later ones, and the side of less weight is a binomial. */
export function multinomialAt(size: number, weights: readonly number[], word: bigint): number[] {
  let left = size;
  return weights.map((own, i) => {
    const later = sumOf(weights.slice(i + 1).reverse());
    const prob = Math.min(own, later) / (own + later) || 0;
    const fewer = drawOf('binomial', keyedWord(word, i + 1), { size: left, prob });
    const count = later < own ? left - fewer : fewer;
    left -= count;
    return count;
  });
}

/** Cholesky's factor of a matrix that is computed in the run, with its diagonal raised by 16 roundings a dimension. */
function cholesky(matrix: readonly number[][], place: Place): number[][] {
  const lower: number[][] = [];
  for (const [i, entries] of matrix.entries()) {
    const row: number[] = [];
    lower.push(row);
    for (let j = 0; j <= i; j++) {
      const unit = Math.sqrt(entries[i]) * Math.sqrt(matrix[j][j]);
      if (!(Math.abs(entries[j] - matrix[j][i]) <= 1e-6 * unit)) fail(place, 'the matrix is not symmetric.');
      const entry = j < i ? entries[j] : entries[j] * (1 + 16 * matrix.length * Number.EPSILON);
      const rest = row.reduce((left, x, k) => left - x * lower[j][k], entry);
      if (j === i && !(rest >= 0)) fail(place, 'the matrix is not positive semidefinite.');
      row.push(j < i ? rest / Math.max(lower[j][j], 1e-300) : Math.sqrt(rest));
    }
  }
  return lower;
}

/** The factor of a matrix that is the same in every run is taken from the library, as a parameter. */
function factorOf(run: Expressions, { name, args }: Written, df: number): number[][] {
  const given = args.covariance ?? args.scale ?? args.correlation ?? args.rankCorrelation;
  const rows = asGrid(run.value(given)).rows.map((row) => row.map(use));
  const isFixed = run.isFixed(given) && (!args.rankCorrelation || !args.df || run.isFixed(args.df));
  if (name !== 'copula')
    return isFixed ? multivariateNormal({ covariance: rows }).factor : cholesky(rows, given.place);
  const matrix = args.correlation ? { correlation: rows } : { rankCorrelation: rows };
  if (isFixed) return copula({ marginals: rows.map(() => normal()), ...matrix, df }).factor;
  if (rows.some((row, i) => row.some((r, j) => !(Math.abs(i === j ? r - 1 : r) <= Number(i !== j) + 1e-6))))
    fail(given.place, 'these are not correlations.');
  const convert = args.correlation ? (r: number): number => r : latentCorrelation(df);
  const latent = rows.map((row, i) =>
    row.map((r, j) => (i === j ? 1 : convert(Math.max(-1, Math.min(r, 1))))),
  );
  return cholesky(latent, given.place);
}

export function jointAt(run: Expressions, law: Written, word: bigint): number[] {
  const { name, args, place } = law;
  if (name === 'dirichlet') {
    const alpha = numbersIn(run.value(args.alpha));
    return dirichletAt((dirichlet({ alpha }).parameters as { alpha: number[] }).alpha, word);
  }
  if (name === 'multinomial') {
    const options = { size: run.value(args.size) as number, weights: numbersIn(run.value(args.weights)) };
    const { size, weights } = multinomial(options).parameters as typeof options;
    return multinomialAt(size, weights, word);
  }
  const df = args.df ? (run.value(args.df) as number) : Infinity;
  if (!(df >= 0.1)) fail(place, `the df cannot be ${df}.`);
  const factor = factorOf(run, law, df);
  const shape = Math.min(df / 2, 1e32);
  const stretch =
    df === Infinity ? 1 : Math.sqrt(shape / drawOf('gamma', keyedWord(word, -1), { shape, scale: 1 }));
  const z = factor.map((_, i) => drawOf('normal', keyedWord(word, i + 1), { mean: 0, sd: 1 }));
  const scores = factor.map((row) => sumOf(row.map((entry, j) => entry * z[j])) * stretch);
  if (name === 'copula') {
    const marginals = law.laws.flatMap((marginal) => {
      const { grid, at } = elementLaws(run, marginal);
      return Array.from({ length: grid?.rows.length ?? 1 }, (_, i) => at(i, 0).object());
    });
    if (marginals.length !== scores.length) fail(place, 'the sizes differ.');
    return scores.map((score, i) => quantileAtScore(marginals[i], score, df));
  }
  const centre = run.value(args.mean ?? args.location);
  if (isGrid(centre) && centre.rows.length !== scores.length) fail(place, 'the sizes differ.');
  if (!numbersIn(centre).every(Number.isFinite)) fail(place, 'the centre must be finite.');
  return scores.map((score, i) => score + elementAt(centre, i, 0));
}
