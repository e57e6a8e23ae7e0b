import { FILL, NORMAL } from '../../case.js';

/** @typedef {import('../../case.js').Case} Case */

export const heading = 'Paths';

const ARRIVALS = { size: FILL, mean: 1, variance: 1, view: 'steps' };

/** @type {Record<string, Case>} */
export const cases = {
  // The moments are of the discounted payoff, from the log-normal law of the geometric mean.
  asian: {
    title: 'geometric Asian call, a path of 252 steps',
    size: 16_384,
    mean: 5.565508831,
    variance: 59.7116269,
  },
  events: { title: 'Poisson process, an event', ...ARRIVALS },
  thinning: { title: 'thinning at half the bound, an event', ...ARRIVALS },
  walk: { title: 'random walk, a step', ...NORMAL, view: 'steps' },
  brownian: { title: 'Brownian motion, a step', ...NORMAL, view: 'steps' },
};
