import { FILL, NORMAL, UNIFORM } from '../../case.js';

/** @typedef {import('../../case.js').Case} Case */

export const heading = 'Single draws, small requests and new arrays';

// In these cases a parameter moves by `step`, which goes round k / 64 for k from 0 to 63.
/** @param {string} title @param {(step: number) => [mean: number, variance: number]} moments @returns {Case} */
function changing(title, moments) {
  const parts = Array.from({ length: 64 }, (_, k) => moments(k / 64));
  const mean = parts.reduce((sum, [m]) => sum + m, 0) / 64;
  const variance = parts.reduce((sum, [m, v]) => sum + v + (m - mean) ** 2, 0) / 64;
  return {
    title: `${title}, new parameters at each draw`,
    size: FILL,
    mean,
    variance,
  };
}

/** @type {Record<string, Case>} */
export const cases = {
  random: { title: '`rng.random()`', ...UNIFORM },
  draw: { title: '`rng.draw` of a normal', ...NORMAL },
  tens: { title: 'normal, in requests of 10', ...NORMAL, size: 40_960 },
  million: { title: 'normal, 10^6 in a new array', ...NORMAL, size: 1e6 },
  huge: { title: 'normal, 10^7 in a new array', ...NORMAL, size: 1e7 },
  'new-normal': changing('normal', (step) => [step, 1]),
  'new-gamma': changing('gamma', (step) => [2 + step, 2 + step]),
  'new-beta': changing('beta', (step) => [
    (4 + step) / (7 + step),
    (3 * (4 + step)) / (7 + step) ** 2 / (8 + step),
  ]),
  'new-poisson': changing('Poisson(4)', (step) => [4 + step, 4 + step]),
  'new-poisson-large': changing('Poisson(150)', (step) => [150 + step, 150 + step]),
  'new-binomial': changing('binomial', (step) => [200 + 100 * step, (200 + 100 * step) * (0.8 - step / 10)]),
};
