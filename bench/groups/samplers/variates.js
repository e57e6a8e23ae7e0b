import {
  beta,
  cauchy,
  chiSquared,
  dirichlet,
  exponential,
  fisherF,
  fromDensity,
  gamma,
  importanceResample,
  inverseTransform,
  logistic,
  logNormal,
  multivariateNormal,
  normal,
  rejection,
  studentT,
  uniform,
  weibull,
} from '../../../dist/index.js';
import { BETA_BOUND, byCase } from '../../javascript/loops.js';
import { ENGINE } from '../../javascript/ours.js';
import { COVARIANCE } from './cases.js';

/** @typedef {import('../../javascript/main.js').Setup} Setup */

const { rng } = ENGINE;

/**
 * The cases that the reference runs too.
 * @param {import('../../javascript/ours.js').Calls} calls @returns {Record<string, Setup>}
 */
export const casesOn = ({ fill }) => ({
  uniform: fill(uniform()),
  normal: fill(normal()),
  'box-muller': fill(normal({ method: 'box-muller' })),
  exponential: fill(exponential()),
  gamma: fill(gamma({ shape: 2.5 })),
  'gamma-small': fill(gamma({ shape: 0.5 })),
  beta: fill(beta({ shape1: 4, shape2: 3 })),
  t: fill(studentT({ df: 5 })),
  'log-normal': fill(logNormal({ sdlog: 0.5 })),
  cauchy: fill(cauchy()),
  weibull: fill(weibull({ shape: 1.5 })),
  logistic: fill(logistic()),
  'chi-squared': fill(chiSquared({ df: 11 })),
  f: fill(fisherF({ df1: 10, df2: 40 })),
  bivariate: fill(multivariateNormal({ mean: [0, 0], covariance: COVARIANCE })),
  dirichlet: fill(dirichlet({ alpha: [2, 2, 2, 2] })),
  inverse: fill(inverseTransform({ quantile: '-log(1-u)/2' })),
  density: fill(fromDensity({ density: 'exp(-x^2/2)' })),
  cdf: fill(inverseTransform({ cdf: 'pnorm(x)' })),
  rejection: fill(rejection({ density: '60 * x^3 * (1-x)^2', proposal: uniform(), bound: BETA_BOUND })),
});

export const cases = byCase({
  'as shipped': {
    ...casesOn(ENGINE),
    'rejection-found': ENGINE.fill(rejection({ density: 'exp(-x^2/2)', proposal: cauchy() })),
    resample: (m) => () =>
      importanceResample(rng, { logDensity: '-x^2/2', proposal: cauchy(), m, n: m / 16 }).values,
  },
});
