import { bulk } from '../../case.js';
import { FURTHER_LAWS } from '../../further-laws.js';

export const heading = 'Further families and copulas';

/** @param {string} title @param {number[][]} marginals the mean and variance of each @returns {import('../../case.js').Case} */
function joined(title, marginals) {
  const average = (f) => marginals.reduce((sum, moments) => sum + f(moments), 0) / marginals.length;
  const mean = average(([m]) => m);
  const one = bulk(
    `${title}, a coordinate`,
    mean,
    average(([m, v]) => v + (m - mean) ** 2),
  );
  return { ...one, checked: one.size / marginals.length };
}

/** Gamma(2), beta(2, 5), PERT(0, 1, 4) and t(10). */
const SLOW = [
  [2, 2],
  [2 / 7, 10 / 392],
  [4 / 3, 32 / 63],
  [0, 1.25],
];
/** Normal, exponential, uniform and log-normal(0, 0.25). */
const CLOSED = [
  [0, 1],
  [1, 1],
  [1 / 2, 1 / 12],
  [Math.exp(1 / 32), Math.exp(1 / 16) * Math.expm1(1 / 16)],
];

/** @type {Record<string, import('../../case.js').Case>} */
export const cases = {
  ...Object.fromEntries(
    Object.entries(FURTHER_LAWS).map(([name, { title, moments, view }]) => [
      name,
      { ...bulk(title, ...moments(0.3)), view },
    ]),
  ),
  'multivariate-t': joined('multivariate t(10)', new Array(4).fill([0, 1.25])),
  'copula-closed': joined('Gaussian copula of closed forms', CLOSED),
  copula: joined('Gaussian copula of gamma, beta, PERT and t', SLOW),
  'copula-t': joined('t(4) copula of the same', SLOW),
};
