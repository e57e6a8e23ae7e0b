import { beta, binomial, gamma, normal, poisson } from '../../../dist/index.js';
import { byCase, fillChanging, fillWith } from '../../javascript/loops.js';
import { ENGINE } from '../../javascript/ours.js';

/** @typedef {import('../../javascript/main.js').Setup} Setup */

const { rng } = ENGINE;

const standardNormal = normal();

/** @type {Setup} */
const newArray = (size) => () => rng.sample(standardNormal, size);

/**
 * The cases that the reference runs too.
 * @param {import('../../javascript/ours.js').Calls} calls @returns {Record<string, Setup>}
 */
export const casesOn = ({ rng }) => ({
  random: fillWith(() => rng.random()),
  draw: fillWith(() => rng.draw(standardNormal)),
  'new-normal': fillChanging((step) => rng.draw(normal({ mean: step }))),
  'new-gamma': fillChanging((step) => rng.draw(gamma({ shape: 2 + step }))),
  'new-beta': fillChanging((step) => rng.draw(beta({ shape1: 4 + step, shape2: 3 }))),
  'new-poisson': fillChanging((step) => rng.draw(poisson({ lambda: 4 + step }))),
  'new-poisson-large': fillChanging((step) => rng.draw(poisson({ lambda: 150 + step }))),
  'new-binomial': fillChanging((step) => rng.draw(binomial({ size: 1000, prob: 0.2 + step / 10 }))),
});

export const cases = byCase({
  'as shipped': {
    ...casesOn(ENGINE),
    tens: (size) => {
      const [out, dist] = [new Float64Array(size), normal()];
      const pieces = Array.from({ length: size / 10 }, (_, i) => out.subarray(10 * i, 10 * i + 10));
      return () => {
        for (const piece of pieces) rng.fill(dist, piece);
        return out;
      };
    },
    million: newArray,
    huge: newArray,
  },
});
