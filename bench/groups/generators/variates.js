import { createRng, uniform } from '../../../dist/index.js';
import { byCase } from '../../javascript/loops.js';

/** @typedef {import('../../javascript/main.js').Setup} Setup */

/** @param {import('../../../dist/types/index.js').Algorithm} algorithm @returns {Setup} */
const uniforms = (algorithm) => (size) => {
  const own = createRng({ seed: 1, algorithm });
  const standard = uniform();
  const out = new Float64Array(size);
  return () => own.fill(standard, out);
};

export const cases = byCase({
  'as shipped': {
    xoshiro: uniforms('xoshiro256++'),
    pcg64: uniforms('pcg64'),
    sfc64: uniforms('sfc64'),
    philox: uniforms('philox'),
    mt19937: uniforms('mt19937'),
  },
});
