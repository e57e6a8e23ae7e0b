import {
  bernoulli,
  binomial,
  categorical,
  geometric,
  hypergeometric,
  integers,
  inverseTransform,
  multinomial,
  negativeBinomial,
  poisson,
} from '../../../dist/index.js';
import { byCase } from '../../javascript/loops.js';
import { ENGINE } from '../../javascript/ours.js';
import { WEIGHTS } from './cases.js';

/** @typedef {import('../../javascript/main.js').Setup} Setup */

/**
 * The cases that the reference runs too.
 * @param {import('../../javascript/ours.js').Calls} calls @returns {Record<string, Setup>}
 */
export const casesOn = ({ fill }) => ({
  poisson: fill(poisson({ lambda: 4 })),
  'poisson-large': fill(poisson({ lambda: 150 })),
  'poisson-wide': fill(poisson({ lambda: 1e4 })),
  binomial: fill(binomial({ size: 1000, prob: 0.2 })),
  'binomial-wide': fill(binomial({ size: 1e5, prob: 0.2 })),
  bernoulli: fill(bernoulli({ prob: 0.3 })),
  geometric: fill(geometric({ prob: 0.3 })),
  'negative-binomial': fill(negativeBinomial({ size: 5, prob: 0.4 })),
  hypergeometric: fill(hypergeometric({ successes: 50, failures: 200, draws: 30 })),
  die: fill(integers({ min: 1, max: 6 })),
  weights: fill(categorical({ weights: WEIGHTS })),
  pmf: fill(inverseTransform({ pmf: 'exp(x*log(4) - lgamma(x + 1))' })),
  multinomial: fill(multinomial({ size: 20, weights: [1, 1, 1, 1] })),
});

export const cases = byCase({
  'as shipped': {
    ...casesOn(ENGINE),
  },
});
