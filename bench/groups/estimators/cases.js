import { ESTIMATE } from '../../case.js';

/** @typedef {import('../../case.js').Case} Case */

export const heading = 'Estimators';

const TO_A_MILLIONTH = { size: 1, mean: 4.899158851087023, within: 1e-4 };
// With x normal and c = sqrt(2 pi), the mean is the integral of x^2 exp(-x^2) over the real line.
const INTEGRAL = {
  size: ESTIMATE,
  mean: Math.sqrt(Math.PI) / 2,
  variance: (2 * Math.PI) / Math.sqrt(27) - Math.PI / 4,
};

/** @type {Record<string, Case>} */
export const cases = {
  integral: { title: 'mean and variance of `c*x^2*exp(-x^2/2)`', ...INTEGRAL },
  callback: { title: 'the integral as a function', ...INTEGRAL },
  'callback-later': { title: 'the same, after 20 other functions', ...INTEGRAL },
  pi: {
    title: 'pi by `x^2+y^2<=1`',
    size: ESTIMATE,
    mean: Math.PI / 4,
    variance: (Math.PI / 4) * (1 - Math.PI / 4),
  },
  // SciPy doubles 8 replicates, the number that its qmc_quad takes. Bare, it is told the size that is enough.
  sobol: { ...TO_A_MILLIONTH, title: 'exp((x+y)^2) to a standard error of 1e-6 by Sobol, a run' },
  'sobol-bare': { ...TO_A_MILLIONTH, title: 'the same, against one SciPy net with no error bar' },
};
