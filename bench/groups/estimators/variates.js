import { expectation, integrate, normal, uniform } from '../../../dist/index.js';
import { byCase, ROOT_TWO_PI } from '../../javascript/loops.js';
import { ENGINE, momentsOfEstimate } from '../../javascript/ours.js';

/** @typedef {import('../../javascript/main.js').Setup} Setup */

const { rng } = ENGINE;

/** V8 inlines a function only where it has seen few. @param {number} others @returns {Setup} */
const withFunction = (others) => (n) => {
  const variables = { x: normal() };
  for (let i = 0; i < others; i++)
    expectation(new Function('x', `return x + ${i}`), variables, { n: 1e5, rng });
  const f = (x) => ROOT_TWO_PI * x * x * Math.exp(-0.5 * x * x);
  return () => momentsOfEstimate(expectation(f, variables, { n, rng }));
};

/** @type {Setup} */
const sobol = () => () => {
  // With 8 replicates the interval reaches 2.365 standard errors.
  const options = { rng, method: 'sobol', tolerance: 2.365e-6 };
  return { mean: integrate('exp((x+y)^2)', { x: [0, 1], y: [0, 1] }, options).value };
};

/**
 * The cases that the reference runs too.
 * @param {import('../../javascript/ours.js').Calls} calls @returns {Record<string, Setup>}
 */
export const casesOn = ({ estimate }) => ({
  integral: estimate('c*x^2*exp(-x^2/2)', { x: normal() }, { c: ROOT_TWO_PI }),
  pi: estimate('x^2+y^2<=1', { x: uniform(), y: uniform() }),
});

export const cases = byCase({
  'as shipped': {
    ...casesOn(ENGINE),
    callback: withFunction(0),
    'callback-later': withFunction(20),
    sobol,
    'sobol-bare': sobol,
  },
});
