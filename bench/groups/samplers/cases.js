import { bulk, ESTIMATE, FILL, NORMAL, UNIFORM } from '../../case.js';

/** @typedef {import('../../case.js').Case} Case */

export const heading = 'Continuous samplers';

export const COVARIANCE = [
  [4, -3],
  [-3, 9],
];

/** @type {Record<string, Case>} */
export const cases = {
  uniform: { title: 'uniform', ...UNIFORM },
  normal: { title: 'normal', ...NORMAL },
  'box-muller': { title: 'Box-Muller', ...NORMAL },
  exponential: { title: 'exponential', size: FILL, mean: 1, variance: 1 },
  gamma: bulk('gamma(2.5)', 2.5, 2.5),
  'gamma-small': bulk('gamma(0.5)', 0.5, 0.5),
  beta: bulk('beta(4, 3)', 4 / 7, 3 / 98),
  t: bulk('t(5)', 0, 5 / 3),
  'log-normal': bulk('log-normal', Math.exp(1 / 8), Math.expm1(1 / 4) * Math.exp(1 / 4)),
  cauchy: { ...bulk('Cauchy', 0, Math.PI ** 2 / 12), view: 'atan' },
  weibull: bulk('Weibull(1.5)', 0.9027452929509336, 0.3756902848139321),
  logistic: bulk('logistic', 0, Math.PI ** 2 / 3),
  'chi-squared': bulk('chi-squared(11)', 11, 22),
  f: bulk('F(10, 40)', 40 / 38, (2 * 40 ** 2 * 48) / (10 * 38 ** 2 * 36)),
  bivariate: bulk('bivariate normal, a coordinate', 0, 6.5),
  dirichlet: bulk('Dirichlet(2, 2, 2, 2), a coordinate', 1 / 4, 1 / 48),
  inverse: { title: '`-log(1-u)/2`', size: FILL, mean: 1 / 2, variance: 1 / 4 },
  density: { title: '`fromDensity`, `exp(-x^2/2)`', ...NORMAL },
  cdf: { title: '`inverseTransform` of the normal cdf', ...NORMAL },
  rejection: { title: 'rejection, beta(4, 3)', size: FILL, mean: 4 / 7, variance: 3 / 98 },
  'rejection-found': { title: 'rejection, normal under Cauchy, bound found', ...NORMAL },
  // Proposals are timed; the values are a sixteenth as many.
  resample: { title: 'resampling, a proposal', ...NORMAL, size: ESTIMATE, checked: FILL / 2 },
};
