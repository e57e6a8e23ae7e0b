// The calls that most of our cases make, on the engine and on the reference.
import * as engine from '../../dist/index.js';
import * as reference from '../../dist/reference.js';

/** @typedef {import('./main.js').Setup} Setup */

/**
 * @typedef {object} Calls
 * @property {object} rng
 * @property {(dist: object) => Setup} fill
 * @property {(formula: string, variables: object, params?: object) => Setup} estimate
 */

/**
 * @param {{ value: number, standardError: number, n: number }} estimate
 * @returns {import('../statistics.js').Moments} of one draw
 */
export const momentsOfEstimate = ({ value, standardError, n }) => ({
  mean: value,
  variance: standardError ** 2 * n,
});

/**
 * @param {Pick<typeof import('../../dist/types/index.js'), 'createRng' | 'expectation'>} entryPoint
 * @param {(rng: object, dist: object, out: Float64Array) => Float64Array} sample its fastest bulk call
 * @returns {Calls}
 */
function callsOn({ createRng, expectation }, sample) {
  const rng = createRng(1);
  return {
    rng,
    fill: (dist) => (size) => {
      const out = new Float64Array(size);
      return () => sample(rng, dist, out);
    },
    estimate: (formula, variables, params) => (n) => () =>
      momentsOfEstimate(expectation(formula, variables, { n, rng, params })),
  };
}

export const ENGINE = callsOn(engine, (rng, dist, out) => rng.fill(dist, out));
export const REFERENCE = callsOn(reference, (rng, dist, out) =>
  rng.sample(dist, out.length / dist.dimension),
);
