// The models of examples/models, each with the median and the 0.99-quantile of every output.
import { readFileSync } from 'node:fs';

export const heading = 'Models, a run';

const ANSWERS = JSON.parse(
  readFileSync(new URL('../../../test/data/example-models.json', import.meta.url), 'utf8'),
);

const MODELS = {
  project: ['8 three-point estimates and a rare branch', 1 << 20],
  sales: ['a gamma, a Poisson and a binomial', 1 << 19],
  claims: ['a compound loss, 20 claims on average', 1 << 18],
  credit: ['a factor model of 200 obligors', 1 << 18],
  barrier: ['100 steps with two noises, and a barrier', 1 << 18],
  epidemic: ['an epidemic, until it dies out', 1 << 18],
  savings: ['a fan chart of 30 years', 1 << 18],
  passage: ['a first passage, of 1 to 10,000 steps', 1 << 18],
};

/** @type {Record<string, import('../../case.js').Case>} */
export const cases = Object.fromEntries(
  Object.entries(MODELS).map(([name, [title, size]]) => {
    const { mean, variance } = ANSWERS[name];
    // A heavy tail leaves the variance too uncertain to check.
    const within = name === 'passage' ? 6 * Math.sqrt(variance / size) : undefined;
    return [name, { title, size, mean, variance, within }];
  }),
);
