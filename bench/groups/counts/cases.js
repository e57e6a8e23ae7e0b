import { bulk, FILL } from '../../case.js';

/** @typedef {import('../../case.js').Case} Case */

export const heading = 'Counts with fixed parameters';

/** Weight k + 1 for the value k. */
export const WEIGHTS = Array.from({ length: 1000 }, (_, k) => k + 1);

/** @type {Record<string, Case>} */
export const cases = {
  poisson: bulk('Poisson(4)', 4, 4),
  'poisson-large': bulk('Poisson(150)', 150, 150),
  'poisson-wide': bulk('Poisson(10^4)', 1e4, 1e4),
  binomial: bulk('binomial(1000, 0.2)', 200, 160),
  'binomial-wide': bulk('binomial(10^5, 0.2)', 2e4, 16_000),
  bernoulli: bulk('Bernoulli(0.3)', 0.3, 0.21),
  geometric: bulk('geometric(0.3)', 7 / 3, 70 / 9),
  'negative-binomial': bulk('negative binomial(5, 0.4)', 7.5, 18.75),
  // Small, because with thousands of items the Rust sampler gives a wrong mean.
  hypergeometric: bulk('hypergeometric(50, 200, 30)', 6, (4.8 * 220) / 249),
  die: bulk('a die', 3.5, 35 / 12),
  weights: bulk('1,000 weights', 666, 55_611),
  pmf: { title: '`inverseTransform` of a Poisson(4) pmf', size: FILL, mean: 4, variance: 4 },
  multinomial: bulk('multinomial(20, four equal), a coordinate', 5, 3.75),
};
