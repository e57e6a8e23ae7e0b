import { FURTHER_LAWS } from '../../further-laws.js';

export const heading = 'A parameter for each value';

/** Each value's parameters follow from a uniform u of its own. @type {typeof FURTHER_LAWS} */
const LAWS = {
  normal: { title: 'normal', moments: (u) => [u, (1 + u) ** 2] },
  gamma: { title: 'gamma, shapes from 0.5 to 5.5', moments: (u) => [0.5 + 5 * u, 0.5 + 5 * u] },
  beta: {
    title: 'beta, shapes from 0.5 to 5.5',
    moments: (u) => [(0.5 + 5 * u) / 6, ((0.5 + 5 * u) * (5.5 - 5 * u)) / 252],
  },
  poisson: { title: 'Poisson, means to 20', moments: (u) => [20 * u, 20 * u] },
  'poisson-large': { title: 'Poisson, means to 200', moments: (u) => [200 * u, 200 * u] },
  binomial: { title: 'binomial of 100, any probability', moments: (u) => [100 * u, 100 * u * (1 - u)] },
  ...FURTHER_LAWS,
};

/** By the midpoint rule in u. @param {import('../../further-laws.js').MomentsAt} moments */
function overAll(moments) {
  const parts = Array.from({ length: 200 }, (_, k) => moments((k + 0.5) / 200));
  const mean = parts.reduce((sum, [m]) => sum + m, 0) / parts.length;
  return { mean, variance: parts.reduce((sum, [m, v]) => sum + v + (m - mean) ** 2, 0) / parts.length };
}

/** @type {Record<string, import('../../case.js').Case>} */
export const cases = Object.fromEntries(
  Object.entries(LAWS).map(([name, { title, moments, view }]) => [
    `array-${name}`,
    { title, view, size: 1_048_576, ...overAll(moments) },
  ]),
);
